"""Timings. They are run by hand, and are not tests."""
