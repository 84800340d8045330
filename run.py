"""Usage: python run.py TASK [ARGUMENT...]

  book      build the site into _build/html
  pdf       build the book as _build/latex/book.pdf (needs TeX)
  lab       open your own copies of the notebooks in JupyterLab
  export    copy the notebooks to a folder, without their solutions
  test      run pytest, and nbval on every notebook
  lint      run ruff, mypy and the check of imports
  refresh   re-execute the notebooks, and renew the README's figure and scoreboard
  mutate    change each physical parameter by 5 %, and report what notices
  bench     time ebmlib beside climlab (its first run needs a network)
  data      rebuild data/observations from the pinned packages (needs a network)

The first run installs what it needs into .venv. Arguments go to the task.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / "python")

TASKS = {
    # Without --all, a build that failed on a warning passes the second time.
    "book": [[str(BIN / "jupyter-book"), "build", ".", "--all", "-W", "-n", "--keep-going"]],
    "pdf": [[PYTHON, "-m", "tools.pdf"]],
    "lab": [[PYTHON, "-m", "tools.lab"]],
    "export": [[PYTHON, "-m", "tools.export"]],
    "test": [[PYTHON, "-m", "pytest"]],
    "lint": [
        [PYTHON, "-m", "ruff", "check"],
        [PYTHON, "-m", "ruff", "format", "--check"],
        [PYTHON, "-m", "mypy"],
        [str(BIN / "lint-imports"), "--no-cache"],
    ],
    "refresh": [[PYTHON, "-m", "tools.refresh"]],
    "mutate": [[PYTHON, "-m", "tools.mutation"]],
    "bench": [[PYTHON, "-m", "benchmarks.beside_climlab"]],
    "data": [[PYTHON, "-m", "tools.observations.rebuild"]],
}


def install() -> None:
    """Make .venv match the requirements, unless it already does."""
    stamp = VENV / "stamp"
    wanted = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted += os.fsencode(ROOT)  # a moved or copied .venv still points at the old checkout
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv. This needs a network, once.", file=sys.stderr)
    venv.create(VENV, with_pip=True, clear=True)
    pip_install("-r", "requirements.txt", "-e", ".")
    stamp.write_bytes(wanted)


def pip_install(*what: str) -> None:
    if subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", *what], cwd=ROOT).returncode:
        sys.exit("The installation failed; pip's message is above.")


def main(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0] not in TASKS:
        print(__doc__, file=sys.stderr)
        return 2
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("This needs Python 3.11 or later.")
    install()
    if arguments[0] == "bench" and not any(VENV.glob("**/site-packages/climlab")):
        pip_install("-c", "requirements.txt", "-e", ".[bench]")
    # The notebooks' kernel must be this environment's, whatever else the reader has installed.
    environment = os.environ | {
        "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}",
        "JUPYTER_PATH": str(VENV / "share" / "jupyter"),
    }
    for command in TASKS[arguments[0]]:
        if status := subprocess.run(command + arguments[1:], cwd=ROOT, env=environment).returncode:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
