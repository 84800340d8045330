"""The library as a user installs it: outside the checkout, with only its declared dependencies."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import ebmlib

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]

IMPORT_EVERYTHING = """
import importlib, pkgutil, warnings
import matplotlib.pyplot, numpy, pandas, xarray

def settings():
    return list(warnings.filters), numpy.geterr(), dict.copy(matplotlib.rcParams)

import scipy.integrate, scipy.optimize, scipy.special  # these add warning filters of their own
before = settings()
import ebmlib
for module in pkgutil.walk_packages(ebmlib.__path__, "ebmlib."):
    importlib.import_module(module.name)
assert settings() == before
print(ebmlib.__file__)
print(round(float(ebmlib.papers.hess_frank.temperature(0, 0))))
"""


def run(command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def applicable(lines):
    requirements = map(Requirement, lines)
    return [r for r in requirements if not r.marker or r.marker.evaluate({"extra": ""})]


def link_dependencies(requirements, site):
    """Borrow the installed copies, so that the test needs no network."""
    for requirement in applicable(requirements):
        distribution = metadata.distribution(requirement.name)
        for name in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            if not (site / name).exists():
                (site / name).symlink_to(distribution.locate_file(name))
        link_dependencies(distribution.requires or [], site)


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    """A function that runs Python with nothing on its path but the installation."""
    folder = tmp_path_factory.mktemp(request.param)
    source, site = folder / "source", folder / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", "_build"))
    if request.param == "wheel":
        run([*PIP, "wheel", *OFFLINE, source], cwd=folder)
        (target,) = folder.glob("*.whl")
    else:
        git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
            run([*git, *step], cwd=source)
        target = f"git+{source.as_uri()}"
    run([*PIP, "install", *OFFLINE, "--target", site, target])
    source.rename(folder / "gone")
    link_dependencies(PROJECT["dependencies"], site)
    environment = os.environ | {"PYTHONPATH": str(site)}
    return lambda *words: run([sys.executable, "-S", *words], cwd=folder, env=environment)


def test_the_installed_command_audits_with_its_own_data(installed):
    claims = json.loads(installed("site/bin/ebmlib", "audit", "--format", "json"))["claims"]
    by_id = {claim["id"]: claim for claim in claims}
    assert by_id["hess-frank.july-arctic"]["verdict"] == "reproduced"  # needs the observations


def test_importing_warns_of_nothing_and_changes_nothing(installed):
    location, equator = installed("-W", "error", "-c", IMPORT_EVERYTHING).splitlines()
    assert Path(location).parents[1].name == "site"
    assert equator == "300"


def test_the_pins_satisfy_every_requirement():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = {canonicalize_name(r.name): next(iter(r.specifier)).version for r in applicable(lines)}
    extras = [group for name, group in PROJECT["optional-dependencies"].items() if name != "bench"]
    for group in (PROJECT["dependencies"], *extras):
        for requirement in applicable(group):
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_conda_environment_only_delegates():
    dependencies = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert dependencies == ["python=3.11", "pip", {"pip": ["-r requirements.txt", "-e ."]}]


def test_the_citation_has_the_current_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == ebmlib.__version__
