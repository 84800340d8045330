"""Results as aligned text, JSON or CSV."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

FORMATS = ("table", "json", "csv")


@dataclass(frozen=True)
class Report:
    """One result, in the shape that each format needs."""

    document: Mapping[str, Any]
    records: Sequence[Mapping[str, Any]]
    #: Paragraphs, and tables whose first row is their head.
    blocks: Sequence[str | list[list[str]]]

    def render(self, form: str) -> str:
        if form == "json":
            return json.dumps(self.document, indent=2, allow_nan=False) + "\n"
        if form == "csv":
            return _csv(self.records)
        return "\n\n".join(b if isinstance(b, str) else _aligned(b) for b in self.blocks) + "\n"


def inert(name: str) -> str:
    """A name from a file, in a form that a spreadsheet will not run as a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name


def _csv(records: Sequence[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(records[0])
    for record in records:
        writer.writerow(
            "; ".join(map(str, v)) if isinstance(v, list) else v for v in record.values()
        )
    return text.getvalue()


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
