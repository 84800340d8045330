"""Re-execute notebooks in place, and renew the README's figure and scoreboard."""

import argparse
import base64
import sys
from ast import literal_eval
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from tools import pages
from tools.notebooks import EVAL, ROOT, notebooks, read

README_FIGURE = ROOT / "docs" / "readme-figure.png"
README_FIGURE_CELL = (ROOT / "chapters" / "hess-frank.ipynb", "fig-hf-4")


def execute(path: Path) -> None:
    """Store fresh outputs and the prose's numbers. If a cell raises, the file is left as it was."""
    notebook = read(path)
    cells = notebook.cells
    # A probe follows each cell of prose, since a later cell may give a name a new value.
    probes = {i: _probe(cell) for i, cell in enumerate(cells) if EVAL.search(cell.source)}
    notebook.cells = [
        each for i, cell in enumerate(cells) for each in (cell, probes.get(i)) if each is not None
    ]
    resources = {"metadata": {"path": path.parent}}
    NotebookClient(
        notebook, record_timing=False, coalesce_streams=True, resources=resources
    ).execute()
    notebook.cells = cells
    for i, cell in enumerate(cells):
        cell.metadata.pop("values", None)
        if i in probes:
            cell.metadata["values"] = literal_eval(probes[i].outputs[0].text)
    for count, cell in enumerate((c for c in cells if c.cell_type == "code"), 1):
        _tidy(cell, count)
    notebook.metadata.language_info.pop("version", None)  # it would differ between machines
    staged = path.with_suffix(".staged")
    nbformat.write(notebook, staged)
    staged.replace(path)


def _probe(prose: NotebookNode) -> NotebookNode:
    values = ", ".join(f"str({expression})" for expression in EVAL.findall(prose.source))
    return nbformat.v4.new_code_cell(f"print([{values}])")


def _tidy(cell: NotebookNode, count: int) -> None:
    cell.execution_count = count
    for output in cell.outputs:
        if "execution_count" in output:
            output.execution_count = count
        if "image/png" in output.get("data", {}):
            # Jupyter will not run a downloaded notebook's HTML, so a slider is stored as its still.
            output.data.pop("text/html", None)


def stored_figure(path: Path, name: str) -> bytes:
    (cell,) = (
        cell
        for cell in read(path).cells
        if cell.metadata.get("mystnb", {}).get("figure", {}).get("name") == name
    )
    return base64.b64decode(cell.outputs[0].data["image/png"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py refresh", description=__doc__)
    parser.add_argument("notebook", nargs="*", type=Path, help="default: all of them")
    for path in parser.parse_args().notebook or notebooks():
        if path.suffix != ".ipynb" or not path.is_file():
            parser.exit(2, f"refresh: {path} is not a notebook\n")
        print(f"executing {path.name}", file=sys.stderr)
        try:
            execute(path)
        except CellExecutionError as error:
            sys.exit(f"{error}\n{path.name} is unchanged.")
    README_FIGURE.write_bytes(stored_figure(*README_FIGURE_CELL))
    readme = ROOT / "README.md"
    readme.write_text(pages.fill(readme.read_text("utf-8")), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
