"""Turn a chapter into a notebook of ordinary Markdown, which reads well in any Jupyter."""

import re
from copy import deepcopy
from functools import cache

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from pybtex.database import BibliographyData, parse_file

from tools.notebooks import EVAL, ROOT

_EXERCISE = re.compile(r"```\{exercise\} (.*)\n:label: (.*)\n((?s:.*?))\n```")
_SOLUTION_EDGE = re.compile(r"(```\{solution-(?:start|end)\}.*\n(?::.*\n)*```)")


def plain(chapter: NotebookNode, *, solutions: bool) -> NotebookNode:
    """A copy with its numbers filled in, and its captions and exercises as ordinary prose."""
    notebook = deepcopy(chapter)
    numbers = _numbers(notebook)
    cells: list[NotebookNode] = []
    solving = False
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cells += _captioned(cell, numbers) if solutions or not solving else []
            continue
        for piece in _SOLUTION_EDGE.split(_filled(cell)):
            if piece.startswith("```{solution-"):
                solving = piece.startswith("```{solution-start")
                if solving:
                    cells.append(
                        new_markdown_cell("**Solution**") if solutions else new_code_cell()
                    )
            elif piece.strip() and (solutions or not solving):
                cells.append(new_markdown_cell(_markdown(piece.strip(), numbers)))
    for index, cell in enumerate(cells):
        cell.id, cell.metadata = f"cell-{index:03}", {}
    notebook.cells = cells
    notebook.metadata.pop("mystnb", None)
    return notebook


def _figure(cell: NotebookNode) -> dict[str, str]:
    return cell.metadata.get("mystnb", {}).get("figure", {})


def _numbers(notebook: NotebookNode) -> dict[str, str]:
    """What to call each figure and exercise, by its label."""
    figures = [_figure(cell)["name"] for cell in notebook.cells if _figure(cell)]
    exercises = [found[1] for cell in notebook.cells for found in _EXERCISE.findall(cell.source)]
    return {
        label: f"{kind} {number}"
        for kind, labels in (("Figure", figures), ("Exercise", exercises))
        for number, label in enumerate(labels, 1)
    }


def _captioned(cell: NotebookNode, numbers: dict[str, str]) -> list[NotebookNode]:
    if not (figure := _figure(cell)):
        return [cell]
    caption = f"*{numbers[figure['name']]}.* {_markdown(figure['caption'], numbers)}"
    if "figures.slider(" in cell.source:
        caption += " Run the notebook to get the slider."
    return [cell, new_markdown_cell(caption)]


def _filled(cell: NotebookNode) -> str:
    values = list(cell.metadata.get("values", []))
    if len(values) != len(EVAL.findall(cell.source)):
        raise ValueError("its stored numbers are out of date; run `python run.py refresh`")
    return EVAL.sub(lambda _: values.pop(0), cell.source)


def _markdown(text: str, numbers: dict[str, str]) -> str:
    text = _EXERCISE.sub(lambda m: f"### {numbers[m[2]]}. {m[1]}\n\n{m[3]}", text)
    text = re.sub(r":::\{admonition\} (.*)\n:class:.*\n((?s:.*?))\n:::", _admonition, text)
    text = re.sub(r"\{numref\}`(.*?)`", lambda m: numbers.get(m[1], "see the book"), text)
    text = re.sub(r"\{cite:p\}`(.*?)`", lambda m: _citation(m[1]), text)
    text = re.sub(r"(?m)^\([\w-]+\)=\n", "", text)
    # Only links to other notebooks still lead anywhere.
    return re.sub(r"\[([^\]]+)\]\((?:#[\w-]+|[\w./-]+\.md)\)", r"\1", text)


def _admonition(match: re.Match[str]) -> str:
    block = f"**{match[1]}**\n\n{match[2]}"
    return block if "$$" in block else re.sub(r"(?m)^", "> ", block)  # a quote breaks equations


@cache
def _bibliography() -> BibliographyData:
    return parse_file(str(ROOT / "references.bib"), encoding="utf-8")


def _citation(key: str) -> str:
    entry = _bibliography().entries[key]
    names = [" ".join(person.last_names).strip("{}") for person in entry.persons["author"]]
    authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
    return f"({authors}, {entry.fields['year']})"
