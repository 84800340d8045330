"""Time ``ebmlib energy-cycle`` on synthetic series of two sizes, and measure its peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np

from ebmlib import observations

SIZES = (0.3e9, 3e9)  # bytes
_NAMES = ("temperature", "eastward_wind", "northward_wind")


def write(path: Path, size: float) -> int:
    """January 1988, turned a little further east each day. Returns the number of days."""
    january = observations.load("one-january")
    days = round(size / (4 * len(_NAMES) * january.temperature.size))
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("time", days)
        file.createVariable("time", "f8", "time").units = "days since 1988-01-01"
        file["time"][:] = np.arange(days)
        axes = ("pressure", "latitude", "longitude")
        for axis in axes:
            file.createDimension(axis, january.sizes[axis])
            file.createVariable(axis, "f8", axis).units = january[axis].units
            file[axis][:] = january[axis].to_numpy()
        for name in _NAMES:
            file.createVariable(name, "f4", ("time", *axes)).units = january[name].units
            field = january[name].transpose(*axes).to_numpy()
            for day in range(days):
                file[name][day] = np.roll(field, day, axis=-1)
    return days


def measure(path: Path) -> tuple[float, float]:
    """Seconds, and the peak resident memory in bytes. It needs a POSIX system."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "ebmlib", "energy-cycle", "--quiet", str(path)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit("the command failed")
    return time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main() -> None:
    print(
        "| File | Times | Seconds | Seconds per GB | Peak memory |\n| --: | --: | --: | --: | --: |"
    )
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "synthetic.nc")
            days = write(path, size)
            seconds, peak = measure(path)
        gigabytes = size / 1e9
        cells = [
            f"{gigabytes:g} GB",
            days,
            f"{seconds:.0f}",
            f"{seconds / gigabytes:.0f}",
            f"{peak / 1e9:.2f} GB",
        ]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
