"""The ledger as Markdown, for notebooks and the book."""

import re
from collections.abc import Iterable, Sequence

from ebmlib.audit.claims import BASES, Claim, require_choice
from ebmlib.audit.ledger import Entry
from ebmlib.audit.rules import is_cells

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Markdown(str):
    """Text that a notebook renders."""

    def _repr_markdown_(self) -> str:
        return str(self)


def table(entries: Iterable[Entry], *, basis: str | None = None) -> str:
    """A ledger, or some of its entries, as a Markdown table that a notebook renders.

    With ``basis``, only the claims on that basis are shown.
    """
    if basis is not None:
        require_choice("basis", basis, BASES)
    rows = [
        [
            f"{entry.claim.statement} <small>({entry.claim.where})</small>",
            printed(entry.claim),
            recomputed(entry),
            badge(entry.verdict),
        ]
        for entry in entries
        if basis in (None, entry.claim.basis)
    ]
    return Markdown(grid(["Claim", "Printed", "Ours", "Verdict"], rows))


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, [":--"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def badge(verdict: str) -> str:
    return f'<span class="verdict {verdict}">{verdict}</span>'


def printed(claim: Claim) -> str:
    target = _quantity(claim.target, claim.unit)
    if claim.error:
        target = _quantity(f"{claim.target} ± {claim.error}", claim.unit)
    if not claim.reading or target == _quantity(claim.printed, claim.unit):
        return target
    return f"{claim.printed} <small>({target})</small>"


def recomputed(entry: Entry) -> str:
    return _quantity(entry.shown, entry.claim.unit) if entry.shown else "–"


def typeset(text: str) -> str:
    """Write 1.67e-7, -2 and <= as a book would."""
    text = re.sub(r"(?<=\d)e\+?(-?\d+)", lambda m: "×10" + m[1].translate(_SUPERSCRIPT), text)
    text = re.sub(r"(?<!\w)-(?=\d)", "−", text).replace("<=", "≤").replace(">=", "≥")
    return re.sub(r"([<>=≤≥]) ", "\\1\N{NO-BREAK SPACE}", text)


def _quantity(number: str, unit: str) -> str:
    if not unit or re.fullmatch(r"[<>]=? 0", number) or is_cells(number):
        return typeset(number)
    if unit.startswith("×") and re.search("±|;| to ", number):
        number = f"({number})"
    space = "" if unit.startswith(("°", "×")) and unit != "°C" else " "
    if space and len(unit) <= 2:  # a lone K looks lost on a line of its own
        space = "\N{NO-BREAK SPACE}"
    return f"{typeset(number)}{space}{unit}"
