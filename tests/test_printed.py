import numpy as np
import pytest

from ebmlib import printed
from ebmlib._data_files import data_path


def test_the_corrections_change_the_listed_cells_and_no_others():
    raw, fixed = printed.load("rakipova", corrected=False), printed.load("rakipova")
    changed = sum((raw[name].fillna(1e9) != fixed[name].fillna(1e9)).sum().sum() for name in raw)
    listed = printed.corrections("rakipova")
    assert changed == len(listed)
    assert listed.evidence.str.endswith(".").all()
    cell = ("winter", "observed", 10), 10
    assert (raw[34].loc[cell], fixed[34].loc[cell]) == (230, 239)
    assert np.isnan(raw[36].loc[("winter", 0), "Phi"])


def test_every_file_is_a_described_table():
    tables = printed.load("rakipova")
    assert len(list(data_path("printed", "rakipova").glob("*.csv"))) == len(tables) + 1
    assert all(table.attrs["title"] and table.attrs["unit"] for table in tables.values())


def test_a_correction_that_misquotes_the_table_is_refused(monkeypatch):
    wrong = printed.corrections("rakipova").assign(printed="7")
    monkeypatch.setattr(printed, "corrections", lambda _: wrong)
    with pytest.raises(ValueError, match=r"table 1, row 0 has 1,"):
        printed.load("rakipova")


def test_a_paper_without_tables_is_refused():
    with pytest.raises(ValueError, match="choose from rakipova"):
        printed.load("adem")
