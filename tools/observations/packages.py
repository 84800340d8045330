"""Download a pinned package, verify it, and read files from it. Nothing is installed."""

import hashlib
import io
import subprocess
import sys
import tarfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import xarray as xr


class RebuildError(Exception):
    """The rebuild cannot go on. The message is one line."""


@dataclass(frozen=True)
class Package:
    """A package file whose checksum has been verified."""

    path: Path

    def open(self, member: str) -> io.BytesIO:
        try:
            if self.path.suffix == ".whl":
                with zipfile.ZipFile(self.path) as wheel:
                    return io.BytesIO(wheel.read(member))
            if self.path.suffix == ".deb":
                contents, name = _run(["dpkg-deb", "--fsys-tarfile", str(self.path)]), f"./{member}"
            else:
                contents, name = self.path.read_bytes(), member
            with tarfile.open(fileobj=io.BytesIO(contents)) as archive:
                file = archive.extractfile(name)
                if file is None:
                    raise KeyError(member)
                return io.BytesIO(file.read())
        except KeyError:
            raise RebuildError(f"{self.path.name} has no file {member}") from None

    def netcdf(self, member: str) -> xr.Dataset:
        # The climatologies count time from the year 0, which cannot be decoded.
        content = self.open(member).getvalue()
        engine = "scipy" if content.startswith(b"CDF") else "netcdf4"
        return xr.load_dataset(content, engine=engine, decode_times=False)


def obtain(name: str, pin: dict[str, str], folder: Path) -> Package:
    """The package that ``pin`` describes, downloaded into ``folder`` unless it is there."""
    path = folder / pin["file"]
    if not path.exists():
        print(f"downloading {name} {pin['version']}", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        if pin["registry"] == "PyPI":
            command = [sys.executable, "-m", "pip", "download", "--no-deps"]
            _run([*command, *pin.get("pip", "").split(), f"{name}=={pin['version']}"], folder)
        else:
            _run(["apt-get", "download", f"{name}={pin['version']}"], folder)
    with path.open("rb") as file:
        checksum = hashlib.file_digest(file, "sha256").hexdigest()
    if checksum != pin["sha256"]:
        raise RebuildError(
            f"{path} has SHA-256 {checksum}, not {pin['sha256']}; delete it to download it again"
        )
    return Package(path)


def _run(command: list[str], folder: Path | None = None) -> bytes:
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout
    except FileNotFoundError:
        raise RebuildError(f"{command[0]} is missing; the rebuild needs Debian's tools") from None
    except subprocess.CalledProcessError as error:
        reason = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RebuildError(f"{' '.join(command)} failed: {reason}") from None
