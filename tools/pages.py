"""The parts of the book and the README that are generated from the ledger and the manifest."""

import re
import tomllib
from collections.abc import Callable
from functools import cache

from ebmlib import audit, observations, printed
from ebmlib._data_files import data_path
from ebmlib.audit import markdown
from ebmlib.audit.claims import VERDICTS
from ebmlib.audit.report import tally


def fill(text: str) -> str:
    """Rewrite whatever stands between ``<!-- begin NAME -->`` and ``<!-- end NAME -->``."""
    return re.sub(
        r"(<!-- begin ([\w-]+) -->).*?(<!-- end \2 -->)",
        lambda match: f"{match[1]}\n\n{_PARTS[match[2]]()}\n\n{match[3]}",
        text,
        flags=re.DOTALL,
    )


@cache
def _ledgers() -> list[audit.Ledger]:
    return [audit.run(paper) for paper in audit.PAPERS]


def scoreboard() -> str:
    rows = [
        [audit.PAPERS[ledger.paper] if number == 0 else "", basis, *counts]
        for ledger in _ledgers()
        for number, (basis, counts) in enumerate(tally(ledger).items())
    ]
    return markdown.grid(["Document", "Basis", *map(markdown.badge, VERDICTS)], rows)


def ledger_appendix() -> str:
    blocks = []
    for ledger in _ledgers():
        blocks += [f"(ledger-{ledger.paper})=\n## {audit.PAPERS[ledger.paper]}", "### Claims"]
        blocks += [_claim(entry) for entry in ledger]
        rows = [
            [fix.where, fix.printed, fix.corrected, f"{fix.evidence} {_link(fix.claim)}"]
            for fix in ledger.corrections
        ]
        blocks.append(f"(corrections-{ledger.paper})=\n### Corrections")
        blocks.append(markdown.grid(["Where", "Printed", "We read", "Evidence"], rows))
    return "\n\n".join(blocks)


def _anchor(claim_id: str) -> str:
    return claim_id.replace(".", "-")


def _link(claim_id: str) -> str:
    return f"[Both forms are run.](#{_anchor(claim_id)})" if claim_id else ""


def _claim(entry: audit.Entry) -> str:
    claim = entry.claim
    gap = f" ({markdown.typeset(entry.gap)})" if entry.gap else ""
    ours = f" **Ours:** {markdown.recomputed(entry)}{gap}." if entry.shown else ""
    paragraphs = [
        f"{markdown.badge(entry.verdict)} {claim.statement}.",
        f"**Printed:** {markdown.printed(claim)}.{ours}",
        markdown.typeset(claim.note),
        f"<small>{claim.where} · rule *{claim.rule}* · basis *{claim.basis}* · "
        f"[`{claim.id}`](#{_anchor(claim.id)})</small>",
    ]
    body = "\n\n".join(filter(None, paragraphs))
    return f"({_anchor(claim.id)})=\n:::{{div}} claim\n{body}\n:::"


def data_sets() -> str:
    blocks = []
    for name in observations.names():
        dataset = observations.load(name)
        shape = " × ".join(f"{size} {axis}s" for axis, size in dataset.sizes.items())
        blocks += [
            f"(data-{name})=\n## {dataset.attrs['title']}",
            f'`observations.load("{name}")`: {shape}.',
            markdown.grid(
                ["Variable", "Meaning", "Unit"],
                [
                    [f"`{key}`", field.long_name, _unit(field.units)]
                    for key, field in dataset.items()
                ],
            ),
            *(f"{key.title()}\n: {text}" for key, text in dataset.attrs.items() if key != "title"),
        ]
    return "\n\n".join(blocks)


def _unit(cf_unit: str) -> str:
    return "–" if cf_unit == "1" else cf_unit.translate(str.maketrans("-12", "⁻¹²"))


def data_packages() -> str:
    manifest = tomllib.loads(data_path("observations", "manifest.toml").read_text("utf-8"))
    rows = [
        [
            f"{name} {pin['version']} ({pin['registry']})",
            ", ".join(key for key, d in manifest["datasets"].items() if name in d["packages"]),
            pin["licence"],
        ]
        for name, pin in manifest["packages"].items()
    ]
    return markdown.grid(["Package", "Used for", "Licence"], rows)


def changed_cells() -> str:
    fixes = printed.corrections("rakipova")
    rows = [
        [
            fix.table,
            f"{fix.row}; {fix.column}".replace("/", ", "),
            fix.printed or "–",
            fix.corrected,
            fix.evidence,
        ]
        for fix in fixes.itertuples()
    ]
    return markdown.typeset(
        markdown.grid(["Table", "Cell", "Printed", "We read", "Evidence"], rows)
    )


_PARTS: dict[str, Callable[[], str]] = {
    "scoreboard": scoreboard,
    "ledger": ledger_appendix,
    "data-sets": data_sets,
    "data-packages": data_packages,
    "changed-cells": changed_cells,
}
