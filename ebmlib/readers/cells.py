"""Cut a text file or a workbook into cells, in each of the ways that it might be meant."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ebmlib.readers.messages import ReadError

#: The largest table, in bytes. A workbook may unpack to five times as much.
SIZE_LIMIT = 20_000_000
#: Each row that is not empty, with its line number.
Rows = list[tuple[int, list[str]]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_TOO_BIG = f"a table may have at most {SIZE_LIMIT // 10**6} MB; take zonal means, or use NetCDF"
# A word in aligned text, with any unit in brackets or hemisphere that follows it.
_WORD = re.compile(r'"[^"]*"|\S+(?: ?[(\[][^)\]]*[)\]])?(?:(?<=[\d°]) ?°? ?[NSEWnsew](?!\S))?')


def read(path: Path, notes: list[str]) -> Iterator[list[Rows]]:
    """For each way to cut the file, the rows of each of its sheets. Text has one sheet."""
    if path.stat().st_size > SIZE_LIMIT:
        raise ReadError(_TOO_BIG)
    content = path.read_bytes()
    if content.startswith(b"PK"):
        return iter([_workbook(content)])
    lines = re.split(r"\r\n|\r|\n", _decode(content, notes).replace("\x1a", ""))
    if not "".join(lines).strip():
        raise ReadError("it is empty; check that it was saved or copied whole")
    return ([rows] for rows in _cuts(lines))


def _decode(content: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if encoding == "utf-8" and max(even, odd) > 10 * min(even, odd) + 2:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise ReadError("its text is cut short or damaged; save it again") from None
        # Numbers are the same in every code page, so a wrong guess spoils only names.
        text = content.decode("cp1252", errors="replace")
        notes.append("The text is not UTF-8, so it was read as Windows-1252.")
    if "\0" in text:
        raise ReadError("it is not NetCDF, xlsx or text; convert it to one of those")
    return text


def _cuts(lines: list[str]) -> Iterator[Rows]:
    for delimiter in "\t;,|":
        if any(delimiter in line for line in lines):
            reader = csv.reader(
                (line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True
            )
            try:
                yield _tidy((reader.line_num, row) for row in reader)
            except csv.Error:
                continue
    bare = [line.lstrip("#%! \t") for line in lines]
    yield _tidy(enumerate((re.split(r"\s{2,}|\t", line.strip()) for line in bare), 1))
    yield _tidy(enumerate((_WORD.findall(line.replace('""', '" "')) for line in bare), 1))


def _tidy(rows: Iterator[tuple[int, list[str]]]) -> Rows:
    trimmed = (
        (line, [cell.strip(" \t\n\xa0\u200b\ufeff\"'") for cell in row]) for line, row in rows
    )
    return [(line, row) for line, row in trimmed if any(row)]


def _workbook(content: bytes) -> list[Rows]:
    import openpyxl  # slow to import, and seldom needed

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > 5 * SIZE_LIMIT:
                raise ReadError(_TOO_BIG)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                _tidy(_sheet(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"
            ]
    except ReadError:
        raise
    except Exception:  # a damaged archive can fail in any of its layers
        raise ReadError("it is not a whole xlsx workbook; unpack it, or save it again") from None


def _sheet(sheet: object) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # type: ignore[attr-defined]  # the stored size may be wrong
    rows, size = [], 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):  # type: ignore[attr-defined]
        size += len(row)
        if size > SIZE_LIMIT // 4:
            raise ReadError(_TOO_BIG)
        if any(cell is not None for cell in row):
            rows.append((line, ["" if cell is None else str(cell) for cell in row]))
    width = max((len(row) for _, row in rows), default=0)
    if width * len(rows) > SIZE_LIMIT // 4:
        raise ReadError(_TOO_BIG)
    return ((line, row + [""] * (width - len(row))) for line, row in rows)
