"""Read and validate a paper's claim file."""

import re
import tomllib
from collections.abc import Collection
from dataclasses import MISSING, dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

from ebmlib.audit import rules

BASES = ("text", "intermediates", "assumed", "stand-in")
VERDICTS = ("reproduced", "corrected", "differs", "not-checkable")


class AuditError(ValueError):
    """An unknown paper or parameter, or a malformed claim file. The message is one line."""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One thing that a document says, as recorded in its claim file."""

    #: ``paper.name``. It never changes.
    id: str
    #: The notebook that shows it, if the paper has several.
    part: str = ""
    #: The section, equation, table or figure.
    where: str
    #: Our paraphrase.
    statement: str
    #: The value or words as printed. It is text so that its digits survive.
    printed: str
    #: The number or condition that we take printed words to mean.
    reading: str = ""
    #: The unit of the printed and recomputed values.
    unit: str = ""
    #: ``digits``, ``about``, ``order``, ``stated``, ``range`` or ``relation``.
    rule: str
    #: The author's own error, for the rule ``stated``.
    error: str = ""
    #: ``text``, ``intermediates``, ``assumed`` or ``stand-in``.
    basis: str
    #: The verdict on record, which the audit must derive again.
    verdict: str
    #: The assumption made, the likely cause of a gap, or what is missing.
    note: str = ""

    def __post_init__(self) -> None:
        require_choice("rule", self.rule, rules.RULES)
        require_choice("basis", self.basis, BASES)
        require_choice("verdict", self.verdict, VERDICTS)
        if self.verdict != "not-checkable":
            rules.validate(self.rule, self.target, self.unit, self.error)
        needs_note = self.verdict in ("differs", "not-checkable") or self.basis == "assumed"
        if (needs_note or self.error) and not self.note:
            raise ValueError("it needs a note: the cause, the assumption or the error's source")

    @property
    def target(self) -> str:
        """What the rule compares with, which is the reading if there is one."""
        return self.reading or self.printed


@dataclass(frozen=True, kw_only=True)
class Correction:
    """A place where we read something other than what is printed."""

    #: The section, equation, table or figure.
    where: str
    #: The form in the document.
    printed: str
    #: The form that we use.
    corrected: str
    #: Why.
    evidence: str
    #: The id of the claim that runs both forms. A slip of notation has none.
    claim: str = ""


_Record = TypeVar("_Record", Claim, Correction)


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise AuditError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")


def read(path: Path) -> tuple[tuple[Claim, ...], tuple[Correction, ...]]:
    """The claims and corrections in ``path``, whose stem is the paper's name."""
    try:
        document = tomllib.loads(_decode(path.read_bytes()))
        for key in document:
            require_choice("table", key, ("claim", "correction"))
        claims = _records(document, "claim", Claim)
        corrections = _records(document, "correction", Correction)
        _cross_check(path.stem, claims, corrections)
    except OSError as error:
        raise AuditError(f"{path}: {error.strerror}") from None
    except ValueError as error:
        raise AuditError(f"{path}: {error}") from None
    return claims, corrections


def _decode(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise ValueError("the file is not UTF-8; save it again in that encoding") from None


def _records(document: dict[str, Any], name: str, kind: type[_Record]) -> tuple[_Record, ...]:
    tables = document.get(name, [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise ValueError(f"each {name} must be a table headed [[{name}]]")
    records = []
    for number, table in enumerate(tables, 1):
        try:
            for key, value in table.items():
                require_choice("key", key, [field.name for field in fields(kind)])
                if not isinstance(value, str):
                    raise ValueError(f"{key} must be text in quotes, not {value!r}")
            text = {key: " ".join(value.split()) for key, value in table.items()}
            missing = [
                field.name
                for field in fields(kind)
                if field.default is MISSING and not text.get(field.name)
            ]
            if missing:
                raise ValueError(f"it lacks {', '.join(missing)}")
            records.append(kind(**text))
        except ValueError as error:
            raise ValueError(f"{name} {table.get('id', number)!r}: {error}") from None
    return tuple(records)


def _cross_check(
    paper: str, claims: tuple[Claim, ...], corrections: tuple[Correction, ...]
) -> None:
    if not claims:
        raise ValueError("there is no [[claim]]")
    ids = [claim.id for claim in claims]
    corrected = {correction.claim for correction in corrections} - {""}
    for name in corrected:
        require_choice("claim", name, ids)
    for claim in claims:
        if not re.fullmatch(rf"{paper}\.[a-z0-9]+(-[a-z0-9]+)*", claim.id):
            raise ValueError(f"claim {claim.id!r}: an id has the form '{paper}.lower-case-words'")
        if ids.count(claim.id) > 1:
            raise ValueError(f"claim {claim.id!r} appears twice")
        if claim.verdict == "corrected" and claim.id not in corrected:
            raise ValueError(f"claim {claim.id!r} is corrected, but no [[correction]] names it")
