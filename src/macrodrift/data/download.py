"""Downloads that give up in good time and say why."""

import ssl
import time
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from email.utils import mktime_tz, parsedate_tz
from threading import Thread

import requests
from requests.auth import HTTPBasicAuth
from urllib3.exceptions import HTTPError

from macrodrift.data.passwords import Login, host_of

_LARGEST_BODY = 50_000_000
_WORTH_RETRYING = {408, 429, 500, 502, 503, 504}


class DownloadError(Exception):
    """`whole_host` says that other files would fare no better. `wait` is the server's Retry-After."""

    def __init__(
        self, cause: str, retry: bool = False, whole_host: bool = False, wait: float = 0.0
    ) -> None:
        super().__init__(cause)
        self.retry, self.whole_host, self.wait = retry, whole_host, wait


@dataclass
class Downloader:
    """A host that is unreachable, silent or too slow is remembered, so the wait is paid once.

    `total_seconds` bounds all the attempts at one file, with the pauses between them.
    """

    attempts: int = 3
    connect_seconds: float = 4.0
    read_seconds: float = 15.0
    total_seconds: float = 120.0
    pause_seconds: float = 1.0
    unreachable: dict[str, str] = field(default_factory=dict)

    def get(self, url: str, login: Login | None = None) -> bytes:
        host, deadline = host_of(url), time.monotonic() + self.total_seconds
        if host in self.unreachable:
            raise DownloadError(self.unreachable[host])
        for attempt in range(1, self.attempts + 1):
            try:
                return self._in_time(url, login, deadline)
            except DownloadError as error:
                pause = max(error.wait, self.pause_seconds * 2 ** (attempt - 1))
                too_late = time.monotonic() + pause >= deadline
                if not error.retry or attempt == self.attempts or too_late:
                    if error.whole_host:
                        self.unreachable[host] = str(error)
                    raise
                time.sleep(pause)
        raise DownloadError("no attempt was allowed")

    def _in_time(self, url: str, login: Login | None, deadline: float) -> bytes:
        """A socket's time-out starts again with every byte, so another thread does the waiting."""
        outcome: Future[bytes] = Future()

        def work() -> None:
            try:
                outcome.set_result(self._once(url, login, deadline))
            except Exception as error:
                outcome.set_exception(error)

        Thread(target=work, daemon=True).start()
        try:
            return outcome.result(deadline - time.monotonic())
        except TimeoutError:
            raise self._too_slow(url) from None

    def _too_slow(self, url: str) -> DownloadError:
        cause = f"{host_of(url)} had not finished its reply after {self.total_seconds:g} seconds"
        return DownloadError(cause, whole_host=True)

    def _once(self, url: str, login: Login | None, deadline: float) -> bytes:
        host, timeouts = host_of(url), (self.connect_seconds, self.read_seconds)
        auth = HTTPBasicAuth(*login) if login else None
        try:
            reply = requests.get(url, auth=auth, timeout=timeouts, stream=True)
        except (OSError, ValueError, HTTPError) as error:
            raise _no_reply(error, host) from None
        with reply:
            if reply.status_code != 200:
                raise _refusal(reply, host)
            body = bytearray()
            try:
                for chunk in reply.iter_content(4096):
                    body += chunk
                    if len(body) > _LARGEST_BODY:
                        raise DownloadError(f"the reply from {host} is too large")
                    if time.monotonic() > deadline:
                        raise self._too_slow(url)
            except requests.RequestException as error:
                silent = any(isinstance(cause, TimeoutError) for cause in _causes(error))
                what = "stalled" if silent else "was cut off"
                raise DownloadError(f"the reply from {host} {what}", True, silent) from None
        return bytes(body)


def _no_reply(error: Exception, host: str) -> DownloadError:
    """In our own words, because the library's messages quote addresses with their passwords."""
    if isinstance(error, requests.TooManyRedirects):
        return DownloadError(f"{host} redirects in a loop")
    if isinstance(error, requests.ReadTimeout):
        return DownloadError(f"{host} did not answer in time", retry=True, whole_host=True)
    if isinstance(error, requests.exceptions.SSLError):
        return DownloadError(f"TLS failed with {host}{_tls_detail(error)}", whole_host=True)
    if isinstance(error, requests.exceptions.ProxyError):
        return DownloadError(f"{host} cannot be reached through the proxy", whole_host=True)
    if isinstance(error, ValueError):
        return DownloadError(f"the address of {host}, or one it redirects to, is no web address")
    if "Connection aborted" in str(error):
        return DownloadError(f"{host} dropped the connection", retry=True)
    return DownloadError(f"{host} cannot be reached", whole_host=True)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    for _ in range(10):
        if error is not None:
            yield error
            error = error.__cause__ or error.__context__


def _tls_detail(error: Exception) -> str:
    for cause in _causes(error):
        if isinstance(cause, ssl.SSLCertVerificationError):
            return f", whose certificate is not trusted ({getattr(cause, 'verify_message', cause)})"
        if isinstance(cause, ssl.SSLError) and (reason := getattr(cause, "reason", None)):
            return f" ({reason.replace('_', ' ').lower()})"
    return ""


def _refusal(reply: requests.Response, host: str) -> DownloadError:
    cause = f"{host} answered {reply.status_code} {reply.reason}"
    retry = reply.status_code in _WORTH_RETRYING
    wait = _seconds_asked(reply) if retry else 0.0
    if wait:
        cause += f", and asks for a wait of {wait:,.0f} second(s)"
    return DownloadError(cause, retry, whole_host=wait > 0, wait=wait)


def _seconds_asked(reply: requests.Response) -> float:
    """Retry-After holds seconds, or a date by the server's own clock."""
    asked = reply.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    until, now = parsedate_tz(asked), parsedate_tz(reply.headers.get("Date", ""))
    try:
        return max(mktime_tz(until) - (mktime_tz(now) if now else time.time()), 0) if until else 0
    except (ValueError, OverflowError):
        return 0.0
