"""The ledger for the command line: aligned text, JSON and CSV."""

from collections.abc import Sequence
from typing import Any

from ebmlib._text import Report
from ebmlib.audit.claims import BASES, VERDICTS
from ebmlib.audit.ledger import PAPERS, Entry, Ledger


def report(ledgers: Sequence[Ledger]) -> Report:
    blocks: list[str | list[list[str]]] = []
    for ledger in ledgers:
        claims = [["claim", "printed", "recomputed", "unit", "rule", "basis", "verdict"]]
        claims += [_table_row(entry) for entry in ledger]
        summary = [["basis", *VERDICTS]]
        summary += [[basis, *counts] for basis, counts in tally(ledger).items()]
        blocks += [PAPERS[ledger.paper], claims, summary]
    records = _records(ledgers)
    return Report({"claims": records}, records, blocks)


def tally(ledger: Ledger) -> dict[str, list[str]]:
    """The count of each verdict, for each basis that has a claim."""
    return {
        basis: [str(ledger.count(verdict, basis=basis)) for verdict in VERDICTS]
        for basis in BASES
        if ledger.count(basis=basis)
    }


def _table_row(entry: Entry) -> list[str]:
    claim = entry.claim
    verdict = f"{entry.verdict} (was {claim.verdict})" if entry.flipped else entry.verdict
    return [claim.id, claim.target, entry.shown, claim.unit, claim.rule, claim.basis, verdict]


def _records(ledgers: Sequence[Ledger]) -> list[dict[str, Any]]:
    return [
        {
            "id": entry.claim.id,
            "paper": ledger.paper,
            "where": entry.claim.where,
            "statement": entry.claim.statement,
            "printed": entry.claim.printed,
            "recomputed": entry.recomputed,
            "unit": entry.claim.unit,
            "basis": entry.claim.basis,
            "rule": entry.claim.rule,
            "verdict": entry.verdict,
            "note": entry.claim.note,
            "reading": entry.claim.reading,
            "gap": entry.gap,
            "recorded_verdict": entry.claim.verdict,
        }
        for ledger in ledgers
        for entry in ledger
    ]
