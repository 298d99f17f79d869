"""Current series from FRED and the OECD. Every good download is kept, with its time and checksum."""

import tempfile
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macrodrift.data.catalogue import catalogue
from macrodrift.data.passwords import login_for, set_logins_aside
from macrodrift.errors import InputError
from macrodrift.storage import checksum, read_json, to_json, write_whole

if TYPE_CHECKING:
    from macrodrift.data.download import Downloader

FORMAT = 1


class Downloads:
    """`remarks` says what was fetched, what failed and what was refused."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.remarks: list[str] = []

    def _newest(self, name: str, as_of: str) -> tuple[Path, dict[str, Any]] | None:
        for path in sorted(self.folder.glob(f"{name}_*.csv"), reverse=True):
            try:
                record = read_json(path.with_suffix(".json"))
                intact = checksum(path) == record["sha256"]
                day = record["retrieved"][:10]
            except (OSError, ValueError, KeyError, TypeError):
                intact, day = False, ""
            if not intact:
                self.remarks.append(
                    f"Refused {path}: it does not match the checksum kept beside it."
                )
            elif as_of == "latest" or day <= as_of:
                return path, record
        return None

    def kept(self, as_of: str) -> dict[str, Path]:
        """The newest intact download of each series by this date; "latest" and "none" also serve."""
        found = {
            name: self._newest(name, as_of) for name in catalogue()["current"] if as_of != "none"
        }
        return {name: newest[0] for name, newest in found.items() if newest}

    def refresh(self, services: Mapping[str, str], downloader: "Downloader") -> None:
        from macrodrift.data.download import DownloadError

        for name, entry in catalogue()["current"].items():
            address = set_logins_aside(dict(services))[entry["service"]]
            url = address + entry["request"]
            try:
                last = self._keep(name, url, downloader.get(url, login_for(address)))
                self.remarks.append(f"Downloaded {name}, which runs to {last}.")
            except (DownloadError, InputError) as error:
                instead = (
                    "the last good download" if self._newest(name, "latest") else "the stand-in"
                )
                self.remarks.append(
                    f"Could not refresh {name}: {str(error).rstrip('.')}. Using {instead}."
                )

    def _keep(self, name: str, url: str, body: bytes) -> str:
        """Only a whole series is kept: one that can be read, and spans all that the last one did."""
        from macrodrift.data.reading.series import SeriesFile

        entry = catalogue()["current"][name]
        previous = self._newest(name, "latest")
        with tempfile.TemporaryDirectory() as scratch:
            reply = Path(scratch, "the reply")
            reply.write_bytes(body)
            try:
                file = SeriesFile(reply)
                spans = [file.series(part).dropna().index for part in entry.get("parts", [None])]
            except InputError as error:
                raise InputError(str(error).replace(str(reply), reply.name)) from None
            digest = checksum(reply)
        first = max(str(span[0]) for span in spans)
        last = min(str(span[-1]) for span in spans)
        needed = max(entry["reaches"], previous[1]["last"] if previous else "")
        if first > entry["starts"] or last < needed or len(last) != len(needed):
            raise InputError(
                f"the reply covers {first} to {last}, and must cover {entry['starts']} to {needed}"
            )
        if not previous or previous[1]["sha256"] != digest:
            now = datetime.now(UTC)
            path = self.folder / f"{name}_{now:%Y-%m-%d_%H%M%S}.csv"
            record = {"format": FORMAT, "url": url, "retrieved": now.isoformat(timespec="seconds")}
            # The record goes first: a download without one would be refused.
            write_whole(
                path.with_suffix(".json"), to_json(record | {"sha256": digest, "last": last})
            )
            write_whole(path, body)
        return last
