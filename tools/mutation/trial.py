"""Run one paper's audit and tests in a copy of the clone."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from tools.mutation.mutants import Mutant
from tools.notebooks import ROOT


class Outcome(NamedTuple):
    #: The records of ``ebmlib audit``, by claim id.
    claims: dict[str, dict[str, Any]]
    failed_tests: list[str]


def trial(paper: str, mutant: Mutant | None = None) -> Outcome:
    with tempfile.TemporaryDirectory() as name:
        copy = Path(name)
        for folder in ("ebmlib", "data", "tests/papers"):
            shutil.copytree(ROOT / folder, copy / folder)
        shutil.copy(ROOT / "pyproject.toml", copy)
        if mutant:
            (copy / mutant.path).write_text(mutant.source, "utf-8")
        audit = _python(copy, "ebmlib", "audit", paper, "--format", "json")
        # The ledger's tests would only repeat the verdicts, and the notebooks our own outputs.
        (own,) = copy.glob(f"tests/papers/*{paper.replace('-', '_')}*")
        tests = _python(copy, "pytest", str(own), "--tb=no", "--continue-on-collection-errors")
    claims = {claim["id"]: claim for claim in json.loads(audit)["claims"]}
    # A file that fails as it is imported is reported by its own name.
    failed = re.findall(r"(?m)^(?:FAILED|ERROR) [^\s\[]*\b(test_\w+)", tests)
    return Outcome(claims, sorted(set(failed)))


def _python(folder: Path, *words: str) -> str:
    # With -m the working folder comes first on the path, so the copy is what gets imported.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", *words]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    if done.returncode not in (0, 1) or not done.stdout:
        raise RuntimeError(f"{words[0]} could not run:\n{done.stdout}{done.stderr}")
    return done.stdout
