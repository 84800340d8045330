"""The parts of the book and the README that are generated from the ledger and the manifest."""

import re
import tomllib
from collections.abc import Callable
from functools import cache

from ebmlib import audit, observations, printed
from ebmlib._data_files import data_path
from ebmlib.audit import markdown
from ebmlib.audit.claims import BASES, VERDICTS
from ebmlib.audit.report import report, tally
from tools import scoreboard as bars
from tools.notebooks import ROOT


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


def scoreboard_figure() -> str:
    bars.draw(_ledgers(), ROOT / "_build" / "scoreboard.png")
    totals = ", ".join(f"{sum(x.count(v) for x in _ledgers())} {v}" for v in VERDICTS)
    return f"""```{{figure}} ../_build/scoreboard.png
:alt: Stacked bars of verdicts for each document and basis. The ledger has them as a table.

**Every claim that we examined:** {totals}.
```"""


def ledger_csv() -> str:
    return report(_ledgers()).render("csv")


def ledger_filter() -> str:
    """The form that ``_static/ledger.js`` brings to life."""
    choices = {
        "paper": audit.PAPERS,
        "verdict": {name: name for name in VERDICTS},
        "basis": {name: name for name in BASES},
    }
    menus = "".join(
        f'<label>{key.title()} <select name="{key}"><option value="">all</option>'
        + "".join(f'<option value="{value}">{text}</option>' for value, text in options.items())
        + "</select></label>"
        for key, options in choices.items()
    )
    download = '<a href="ledger.csv" download>Download all as CSV</a>'
    return f'<form id="ledger-filter">{menus}<p><output></output> {download}</p></form>'


def ledger_appendix() -> str:
    blocks = []
    for ledger in _ledgers():
        blocks += [f"(ledger-{ledger.paper})=\n## {audit.PAPERS[ledger.paper]}", "### Claims"]
        blocks += [_claim(ledger.paper, entry) for entry in ledger]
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


def _claim(paper: str, entry: audit.Entry) -> str:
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
    classes = f"claim paper-{paper} verdict-{entry.verdict} basis-{claim.basis}"
    return f"({_anchor(claim.id)})=\n:::{{div}} {classes}\n{body}\n:::"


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
    "scoreboard-figure": scoreboard_figure,
    "ledger-filter": ledger_filter,
    "ledger": ledger_appendix,
    "data-sets": data_sets,
    "data-packages": data_packages,
    "changed-cells": changed_cells,
}
