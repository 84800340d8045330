def pytest_collectstart(collector):
    # A slider's HTML is not stored. nbval compares its readouts, and the browser tests work it.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
