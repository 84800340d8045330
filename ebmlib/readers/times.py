"""When each step of a file is."""

import re
import warnings
from dataclasses import dataclass

import cftime
import numpy as np
import xarray as xr

from ebmlib._arrays import Array
from ebmlib.readers import spelling
from ebmlib.readers.messages import ReadError, plain
from ebmlib.seasons import YEAR_DAYS

_MONTH = YEAR_DAYS / 12


@dataclass(frozen=True)
class Steps:
    """The steps of a time axis."""

    #: The date of each, as months since the start of the year 0.
    date: Array
    #: The days that each stands for, or NaN if the file does not show it.
    length: float

    @property
    def month(self) -> np.ndarray:
        return np.floor(self.date + 1e-9).astype(int) % 12 + 1


def steps(dataset: xr.Dataset, notes: list[str], axis: str = "time") -> Steps:
    """Decode ``axis``, by the middle of any bounds. Some models date a mean by its end."""
    if axis not in dataset.variables:
        if dataset.sizes[axis] != 12:
            raise ReadError(f"its axis {axis!r} has no values; add dates to it")
        notes.append("Its twelve times have no dates, and were taken as January to December.")
        return Steps(np.linspace(0.5, 11.5, 12), _MONTH)
    time = dataset[axis]
    values, bounds = np.atleast_1d(time.to_numpy()), time.attrs.get("bounds")
    if not values.size:
        raise ReadError("its time axis is empty; write the file again")
    if (
        isinstance(bounds, str)
        and bounds in dataset.variables
        and dataset[bounds].size == 2 * values.size
    ):
        ends = _dates(dataset[bounds].to_numpy().ravel(), time).reshape(-1, 2)
        length = float(np.median(np.ptp(ends, axis=1))) * _MONTH
        # Long bounds on short steps mark a climatology, whose own dates are right.
        if length > 0 and (values.size == 1 or length < 2 * _spacing(ends.mean(axis=1))):
            return Steps(ends.mean(axis=1), length)
    date = _dates(values, time)
    is_monthly = (
        axis == "month" or (date < 12).all() or "mm" in str(time.attrs.get("units")).lower()
    )
    spacing = _MONTH if is_monthly and (date % 1 == 0.5).all() else _spacing(date)
    return Steps(date, spacing)


def _spacing(date: Array) -> float:
    gaps = np.diff(np.unique(date))
    return float(np.median(gaps)) * _MONTH if gaps.size else np.nan


def _dates(values: np.ndarray, time: xr.DataArray) -> Array:
    unit = plain(time.attrs.get("units", "")).lower()
    try:
        if values.dtype.kind in "OSU":
            return np.array(
                [_from_text(v.decode() if isinstance(v, bytes) else str(v)) for v in values]
            )
        if not np.isfinite(values).all():
            raise ValueError("a time is missing")
        if "since" in unit:
            return _from_origin(values, unit, str(time.attrs.get("calendar", "standard")).lower())
        return _from_numbers(values.astype(float), unit)
    except (ValueError, OverflowError, TypeError):
        raise ReadError(
            f"its times, from {plain(values[0])} in {unit or 'no unit'!r}, cannot be read; "
            "use a unit like 'days since 2001-01-01'"
        ) from None


def _date(year: float, month: float, day: float = 16.5) -> float:
    """Every month is given 31 days, which keeps each date inside its own month in any calendar."""
    if not 1 <= month <= 12:
        raise ValueError("no such month")
    return 12 * year + month - 1 + (day - 1) / 31


def _from_text(text: str) -> float:
    if month := spelling.month(text):
        return _date(0, month)
    parts = [int(part) for part in re.findall(r"\d+", text)[:5]]
    if len(parts) < 2 or parts[0] < 32:
        raise ValueError("not a date")
    day, hour, minute = [*parts[2:], 0, 0][:3] if parts[2:] else (16.5, 0, 0)
    return _date(parts[0], parts[1], day + (hour + minute / 60) / 24)


def _from_origin(values: np.ndarray, unit: str, calendar: str) -> Array:
    step, _, origin = (part.strip() for part in unit.partition("since"))
    if re.fullmatch(r"(common_)?(month|year)s?", step):  # CF discourages these, so cftime refuses
        year, month, day = (*map(int, re.findall(r"\d+", origin)[:3]), 1, 1)[:3]
        return _date(year, month, day) + values * (12.0 if "year" in step else 1.0)
    if re.match(r"0+-", origin) and calendar in ("standard", "gregorian"):
        calendar = "proleptic_gregorian"  # which has a year 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cftime.CFWarning)
        dates = cftime.num2date(
            values, f"{step} since {origin.upper()}", calendar.replace("no_leap", "noleap")
        )
    return np.array([_date(d.year, d.month, d.day + (d.hour + d.minute / 60) / 24) for d in dates])


def _from_numbers(values: Array, unit: str) -> Array:
    """Months, years, or digits like 197901 and 19790115."""
    low, high, whole = values.min(), values.max(), np.floor(values)
    if low >= 1e7 or "%d" in unit or "mmdd" in unit:
        return np.array([_date(v // 1e4, v // 100 % 100, v % 100) for v in values])
    if low >= 1e5 or "yyyym" in unit or "%m" in unit:
        return np.array([_date(v // 100, v % 100) for v in whole])
    if unit.startswith("year") or (not unit and low >= 1000 and high < 3000):
        return 12 * values
    if unit.startswith("mon") or not unit:
        first = 0 if low < 1 else 1
        if high < 12 + first and (unit or first or values.size == 12):
            return whole - first + 0.5
    raise ValueError("no known form")
