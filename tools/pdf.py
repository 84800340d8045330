"""Make the book as one PDF, or say which parts of TeX are missing."""

import shutil
import subprocess
import sys

from tools.notebooks import ROOT

#: A program or file of each package that the PDF needs, by the package's name in Debian and Ubuntu.
NEEDS = {
    "texlive-xetex": "xelatex",
    "latexmk": "latexmk",
    "texlive-latex-extra": "fncychap.sty",
    "texlive-fonts-recommended": "pzdr.tfm",
    "fonts-freefont-otf": "FreeSerif.otf",
    "tex-gyre": "tgtermes.sty",
}


def missing() -> list[str]:
    return [package for package, name in NEEDS.items() if not _present(name)]


def _present(name: str) -> bool:
    if "." not in name:
        return shutil.which(name) is not None
    finder = shutil.which("kpsewhich")
    return bool(finder and subprocess.run([finder, name], capture_output=True).stdout)


def main() -> None:
    if packages := missing():
        sys.exit(
            f"The PDF needs {', '.join(NEEDS[name] for name in packages)}. On Debian or Ubuntu:\n"
            f"  apt-get install --no-install-recommends {' '.join(packages)}\n"
            "Elsewhere, a full TeX Live has them all."
        )
    build = ["jupyter-book", "build", ".", "--builder", "latex", "--all", "-W", "--keep-going"]
    if status := subprocess.run(build, cwd=ROOT).returncode:
        sys.exit(status)
    folder = ROOT / "_build" / "latex"
    # -Werror makes an unresolved reference a failure, and not a "??" in print.
    typeset = ["latexmk", "-pdfxe", "-g", "-quiet", "-halt-on-error", "-Werror", "book.tex"]
    if subprocess.run(typeset, cwd=folder).returncode:
        sys.exit(f"TeX failed. See {folder / 'book.log'}")
    print(f"The PDF is {folder / 'book.pdf'}", file=sys.stderr)


if __name__ == "__main__":
    main()
