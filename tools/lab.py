"""Open your own copies of the notebooks in JupyterLab. Arguments go to JupyterLab."""

import sys

from jupyterlab.labapp import main as jupyter_lab

from tools.export import export
from tools.notebooks import ROOT

FOLDER = ROOT / "notebooks"


def main() -> None:
    if kept := export(FOLDER, solutions=True):
        print(f"Kept your {len(kept)} notebooks. Delete one to get it afresh.", file=sys.stderr)
    jupyter_lab([f"--ServerApp.root_dir={FOLDER}", *sys.argv[1:]])


if __name__ == "__main__":
    main()
