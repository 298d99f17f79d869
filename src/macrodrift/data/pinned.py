"""Third-party files of which the project holds only the address and the checksum."""

import hashlib
import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macrodrift.data.passwords import login_for, without_login, without_passwords
from macrodrift.data.storage import checksum, read_json, to_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import cache_folder

if TYPE_CHECKING:
    from macrodrift.data.download import Downloader


class PinnedFiles:
    """Looks in the mirror, then the cache, then downloads. `remarks` says what went wrong.

    An entry's `copies` are tried after its own address, and each may have its own checksum.
    A failed download is noted in `failure_log` and is not tried again unless `retry` is set.
    """

    def __init__(
        self, entries: dict[str, dict[str, Any]], failure_log: Path, offline: bool, retry: bool
    ) -> None:
        self.entries = entries
        self.failure_log = failure_log
        self.offline = offline
        self.retry = retry
        self.remarks: list[str] = []
        self._found: dict[str, Path | None] = {}
        mirror = os.environ.get("MACRODRIFT_MIRROR")
        if mirror and not Path(mirror).is_dir():
            raise InputError(f"MACRODRIFT_MIRROR is {mirror}, which is not a folder.")
        self._folders = {"mirror": Path(mirror)} if mirror else {}
        self._folders["cache"] = cache_folder() / "files"

    def find(self, name: str) -> Path | None:
        if name not in self._found:
            self._found[name] = self._local(name) or self._downloaded(name)
        return self._found[name]

    def _local(self, name: str) -> Path | None:
        for place, folder in self._folders.items():
            if (folder / name).is_file() and self._genuine(name, checksum(folder / name), place):
                return folder / name
        return None

    def _copies(self, name: str) -> list[dict[str, Any]]:
        entry = self.entries[name]
        return [entry, *({"sha256": entry["sha256"]} | copy for copy in entry.get("copies", ()))]

    def _genuine(self, name: str, found: str, place: str) -> bool:
        # A copy with a header is stored without it, and is then the first file to the byte.
        wanted = [copy["sha256"] for copy in self._copies(name) if not copy.get("header")]
        if found not in wanted:
            self._refuse(name, place, found, wanted[0])
        return found in wanted

    def _refuse(self, name: str, place: str, found: str, wanted: str) -> None:
        self.remarks.append(
            f"Refused {name} from the {place}: its checksum is {found[:12]}…, not {wanted[:12]}…."
        )

    @cached_property
    def _downloader(self) -> "Downloader":
        from macrodrift.data.download import Downloader

        return Downloader()

    def _downloaded(self, name: str) -> Path | None:
        if self.offline:
            return None
        failures = self._failures()
        if self.retry or name not in failures:
            causes: list[str] = []
            for copy in self._copies(name):
                if (cause := self._download(name, copy)) is None:
                    if causes:
                        self.remarks.append(
                            f"Took a second copy of {name}. The first: {causes[0]}."
                        )
                    if failures.pop(name, None):
                        write_whole(self.failure_log, to_json(failures))
                    return self._folders["cache"] / name
                causes.append(cause)
            failures[name] = "; a second copy: ".join(dict.fromkeys(causes))
            write_whole(self.failure_log, to_json(failures))
        self.remarks.append(f"Could not download {name}: {failures[name]}. --refresh tries again.")
        return None

    def _failures(self) -> dict[str, str]:
        """A log that is missing or damaged only costs another try."""
        try:
            logged = read_json(self.failure_log)
            return {name: without_passwords(cause) for name, cause in logged.items()}
        except (OSError, ValueError, AttributeError, TypeError):
            return {}

    def _download(self, name: str, copy: dict[str, Any]) -> str | None:
        """The cause of failure, if any."""
        from macrodrift.data.download import DownloadError

        url = without_login(copy["url"])
        try:
            body = self._downloader.get(url, login_for(url))
            if (found := hashlib.sha256(body).hexdigest()) != copy["sha256"]:
                self._refuse(name, "download", found, copy["sha256"])
                return "its checksum is wrong"
            content = body.partition(b"\n")[2] if copy.get("header") else body
            write_whole(self._folders["cache"] / name, content)
        except (DownloadError, OSError) as error:
            return str(error)
        return None
