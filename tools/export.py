"""Copy the notebooks to a folder, in ordinary Markdown and without their solutions."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat

from tools.notebooks import CHAPTERS, notebooks, read
from tools.plain import plain


def export(folder: Path, *, solutions: bool) -> list[Path]:
    """Write the notebooks that are missing, and return the paths of those that were left alone."""
    kept = []
    for source in notebooks():
        target = folder / source.relative_to(CHAPTERS)
        if target.exists():  # it may hold a student's work
            kept.append(target)
            continue
        try:
            notebook = plain(read(source), solutions=solutions)
        except ValueError as error:
            raise ValueError(f"{source.name}: {error}") from None
        target.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, target)
    return kept


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python run.py export", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solutions", action="store_true", help="keep the solutions")
    options = parser.parse_args(arguments)
    # Mixing old and new would be worse than refusing: an old copy may hold the solutions.
    if found := next(options.folder.rglob("*.ipynb"), None):
        parser.exit(2, f"export: {found} is in the way; name a folder with no notebooks\n")
    try:
        export(options.folder, solutions=options.solutions)
    except (OSError, ValueError) as error:
        parser.exit(2, f"export: {error}\n")
    print(f"The notebooks are in {options.folder.resolve()}", file=sys.stderr)


if __name__ == "__main__":
    main()
