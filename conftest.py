import os
import runpy
from pathlib import Path

from hypothesis import settings

OFFLINE = Path(__file__).parent / "tests" / "offline"
runpy.run_path(str(OFFLINE / "sitecustomize.py"))
os.environ["PYTHONPATH"] = os.pathsep.join([str(OFFLINE), *filter(None, [os.getenv("PYTHONPATH")])])

# The same few cases on every run. `--hypothesis-profile thorough` searches harder.
settings.register_profile("quick", max_examples=20, derandomize=True, deadline=None, database=None)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=400)
settings.load_profile("quick")


def pytest_collectstart(collector):
    # A slider's HTML is not stored. nbval compares its readouts, and the browser tests work it.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
