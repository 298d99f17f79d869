"""Downloads that give up in good time and say why."""

import time
from dataclasses import dataclass, field
from urllib.parse import urlsplit

import requests

from macrodrift.data.passwords import Login

_LARGEST_BODY = 50_000_000
_WORTH_RETRYING = {408, 429, 500, 502, 503, 504}


class DownloadError(Exception):
    def __init__(self, cause: str, retry: bool = False) -> None:
        super().__init__(cause)
        self.retry = retry


@dataclass
class Downloader:
    """A host that cannot be reached is remembered, so the wait for it is paid once."""

    attempts: int = 3
    connect_seconds: float = 4.0
    read_seconds: float = 15.0
    total_seconds: float = 120.0
    pause_seconds: float = 1.0
    unreachable: dict[str, str] = field(default_factory=dict)

    def get(self, url: str, login: Login | None = None) -> bytes:
        host = urlsplit(url).netloc
        for attempt in range(self.attempts):
            if host in self.unreachable:
                raise DownloadError(self.unreachable[host])
            try:
                return self._once(url, host, login)
            except DownloadError as error:
                if not error.retry or attempt == self.attempts - 1:
                    raise
                time.sleep(self.pause_seconds * 2**attempt)
        raise DownloadError("no attempt was allowed")

    def _once(self, url: str, host: str, login: Login | None) -> bytes:
        try:
            reply = requests.get(
                url, auth=login, timeout=(self.connect_seconds, self.read_seconds), stream=True
            )
        except requests.ReadTimeout:
            raise DownloadError(f"{host} did not answer in time", retry=True) from None
        except requests.RequestException as error:
            if "Connection aborted" in str(error):
                raise DownloadError(f"{host} dropped the connection", retry=True) from None
            self.unreachable[host] = f"{host} cannot be reached"
            raise DownloadError(self.unreachable[host]) from None
        with reply:
            if reply.status_code != 200:
                cause = f"{host} answered {reply.status_code} {reply.reason}"
                raise DownloadError(cause, retry=reply.status_code in _WORTH_RETRYING)
            return self._body(reply, host)

    def _body(self, reply: requests.Response, host: str) -> bytes:
        deadline = time.monotonic() + self.total_seconds
        body = bytearray()
        try:
            for chunk in reply.iter_content(4096):
                body += chunk
                if len(body) > _LARGEST_BODY or time.monotonic() > deadline:
                    raise DownloadError(f"the reply from {host} is too large or too slow")
        except requests.RequestException:
            raise DownloadError(f"the reply from {host} was cut off", retry=True) from None
        return bytes(body)
