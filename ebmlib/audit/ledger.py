"""Recompute a paper's claims and derive their verdicts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from ebmlib._data_files import data_path
from ebmlib.audit import claims, rules
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.claims import AuditError, Claim, Correction, require_choice

#: The papers that have a ledger, in order of publication, with their names in print.
PAPERS = {
    "hess-frank": "Hess and Frank (1953)",
    "rakipova": "Rakipova (1957)",
    "adem": "Adem (1963)",
    "lorenz": "Lorenz (1967)",
    "hoffert": "Hoffert et al. (1983)",
}


@dataclass(frozen=True)
class Entry:
    """A claim, with what we found."""

    #: The claim on record.
    claim: Claim
    #: The verdict that the rule gives now.
    verdict: str
    #: Our value or values in the claim's unit, or None if there is none.
    recomputed: float | list[float] | None = None
    #: The same, rounded for reading.
    shown: str = ""
    #: How far ours is from the printed value, in words.
    gap: str = ""

    @property
    def flipped(self) -> bool:
        """Whether the verdict departs from the one on record."""
        return self.verdict != self.claim.verdict


@dataclass(frozen=True)
class Ledger:
    """One paper's audit. Iterate over it for the entries, or index it by claim id."""

    #: The paper's name, such as ``"hess-frank"``.
    paper: str
    #: One entry a claim, in the order of the claim file.
    entries: tuple[Entry, ...]
    #: Every place where we depart from the printed text.
    corrections: tuple[Correction, ...]

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, claim_id: str) -> Entry:
        by_id = {entry.claim.id: entry for entry in self}
        require_choice("claim", claim_id, by_id)
        return by_id[claim_id]

    def count(self, verdict: str | None = None, *, basis: str | None = None) -> int:
        """The number of entries with this verdict and basis. None stands for any."""
        if verdict is not None:
            require_choice("verdict", verdict, claims.VERDICTS)
        if basis is not None:
            require_choice("basis", basis, claims.BASES)
        return sum(verdict in (None, e.verdict) and basis in (None, e.claim.basis) for e in self)


def run(
    paper: str, settings: Mapping[str, float | str] | None = None, *, part: str | None = None
) -> Ledger:
    """Audit one paper.

    Args:
        paper: A key of ``PAPERS``.
        settings: New values, in SI units, for fields of the paper's ``Parameters``.
        part: Recompute only the claims of this notebook, such as ``"balance"``.
    """
    require_choice("paper", paper, PAPERS)
    module = import_module(f"ebmlib.audit.checks.{paper.replace('-', '_')}")
    parameters = _parameters(module, settings or {})
    path = data_path("claims", f"{paper}.toml")
    recorded, corrections = claims.read(path)

    checks = {f"{paper}.{name}": check for name, check in module.CHECKS.items()}
    if orphans := sorted(checks.keys() - {claim.id for claim in recorded}):
        raise AuditError(f"{path}: no claim for the checks {', '.join(orphans)}")
    if part is not None:
        require_choice("part", part, dict.fromkeys(claim.part for claim in recorded))
        recorded = tuple(claim for claim in recorded if claim.part == part)
    try:
        entries = tuple(_entry(claim, checks.get(claim.id), parameters) for claim in recorded)
    except AuditError as error:
        raise AuditError(f"{path}: {error}") from None
    return Ledger(paper, entries, corrections)


def _parameters(module: ModuleType, settings: Mapping[str, float | str]) -> Any:
    numbers = {}
    for name, value in settings.items():
        require_choice("parameter", name, [field.name for field in fields(module.Parameters)])
        try:
            numbers[name] = float(value)
        except (TypeError, ValueError):
            raise AuditError(f"{name} must be a number, not {value!r}") from None
    try:
        return module.Parameters(**numbers)
    except ValueError as error:
        raise AuditError(str(error)) from None


def _entry(claim: Claim, check: Check | None, parameters: Any) -> Entry:
    if check is None:
        return Entry(claim, "not-checkable")
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            return _judged(claim, check(parameters))
    except rules.MismatchError as error:
        raise AuditError(f"claim {claim.id!r}: {error}") from None
    except (ValueError, ArithmeticError) as error:
        # Changed parameters can remove the very state that a claim is about.
        return Entry(claim, "not-checkable", gap=f"cannot be computed: {error}")


def _judged(claim: Claim, result: Any) -> Entry:
    as_printed = result.as_printed if isinstance(result, Corrected) else result
    found = rules.judge(claim.rule, claim.target, as_printed, claim.error)
    verdict, gap = "reproduced" if found.holds else "differs", found.gap
    if not found.holds and isinstance(result, Corrected):
        uncorrected = f"the printed form gives {found.shown}"
        found = rules.judge(claim.rule, claim.target, result.corrected, claim.error)
        verdict = "corrected" if found.holds else "differs"
        gap = "; ".join(filter(None, [found.gap, uncorrected]))
    values = found.values.tolist()
    return Entry(claim, verdict, values[0] if len(values) == 1 else values, found.shown, gap)
