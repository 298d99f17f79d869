"""Current series from FRED and the OECD. Every sound download is kept, with its time and checksum."""

import hashlib
from collections.abc import Mapping
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macrodrift.data.catalogue import catalogue
from macrodrift.data.passwords import login_for, without_login
from macrodrift.data.storage import checksum, read_json, to_json, write_whole
from macrodrift.errors import InputError

if TYPE_CHECKING:
    from macrodrift.data.download import Downloader

# Format 1 has the same fields, but its replies were kept with few checks, so they are checked on use.
FORMAT = 2


class Downloads:
    """`remarks` says what was fetched, what failed and what was refused."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.remarks: list[str] = []

    def _newest(self, name: str, as_of: str = "latest") -> Path | None:
        for path in sorted(self.folder.glob(f"{name}_*.csv"), reverse=True):
            try:
                day, record = _record(path)
                if as_of != "latest" and day.isoformat() > as_of:
                    continue
                if record.get("format") != FORMAT:
                    from macrodrift.data.soundness import sound_series

                    sound_series(name, path.read_bytes(), day)
            except InputError as error:
                self.remarks.append(f"Refused {path}: {str(error).rstrip('.')}.")
            else:
                return path
        return None

    def kept(self, as_of: str) -> dict[str, Path]:
        """The newest sound download of each series by this date; "latest" and "none" also serve."""
        found = {
            name: self._newest(name, as_of) for name in catalogue()["current"] if as_of != "none"
        }
        return {name: path for name, path in found.items() if path}

    def refresh(self, services: Mapping[str, str], downloader: "Downloader") -> None:
        from macrodrift.data.download import DownloadError

        for name, entry in catalogue()["current"].items():
            address = without_login(services[entry["service"]])
            url, previous = address + entry["request"], self._newest(name)
            body = b""
            try:
                body = downloader.get(url, login_for(address))
                last = self._keep(name, url, body, previous)
                self.remarks.append(f"Downloaded {name}, which runs to {last}.")
            except (DownloadError, InputError, OSError) as error:
                instead = "the last good download" if previous else "older data"
                self.remarks.append(
                    f"Could not refresh {name}: {str(error).rstrip('.')}. Using {instead}."
                    + (
                        self._set_aside(name, body)
                        if isinstance(error, InputError) and body
                        else ""
                    )
                )

    def _set_aside(self, name: str, body: bytes) -> str:
        """The checks can refuse what is true, such as a crash. So the user gets the last word."""
        path = self.folder / "refused" / f"{name}_{hashlib.sha256(body).hexdigest()[:8]}.csv"
        try:
            write_whole(path, body)
        except OSError:
            return ""
        target = catalogue()["current"][name]["input"]
        return (
            f" The reply is kept as {path.as_posix()}. If it is right, accept it with: "
            f"macrodrift replicate --edition updated --data {target}={path.as_posix()}"
        )

    def _keep(self, name: str, url: str, body: bytes, previous: Path | None) -> str:
        from macrodrift.data.soundness import require_all_known, sound_series

        now = datetime.now(UTC)
        table = sound_series(name, body, now.date())
        require_all_known(name, table, previous)
        last = str(table.dropna().index[-1])
        if previous and previous.read_bytes() == body:
            return last
        path = self.folder / f"{name}_{now:%Y-%m-%d_%H%M%S}.csv"
        if path.exists():
            path = path.with_stem(f"{path.stem}_{now:%f}")
        record = {
            "format": FORMAT,
            "url": url,
            "retrieved": now.isoformat(timespec="seconds"),
            "sha256": hashlib.sha256(body).hexdigest(),
            "last": last,
        }
        # The record goes first: a download without one would be refused.
        write_whole(path.with_suffix(".json"), to_json(record))
        write_whole(path, body)
        return last


def _record(path: Path) -> tuple[date, dict[str, Any]]:
    """The day on which an intact download was made, and all that was kept beside it."""
    try:
        record = read_json(path.with_suffix(".json"))
        if checksum(path) == record["sha256"]:
            return date.fromisoformat(record["retrieved"][:10]), record
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError("it does not match the checksum kept beside it")
