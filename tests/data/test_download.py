import shutil
import ssl
import subprocess

import pytest
from local_server import Reply, serving

from macrodrift.data import download
from macrodrift.data.download import Downloader, DownloadError
from macrodrift.data.passwords import login_for, without_login, without_passwords


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(download.time, "sleep", taken.append)
    return taken


def busy(wait):
    return Reply(status=429, headers={"Retry-After": wait, "Date": "Mon, 01 Jan 2024 10:00:00 GMT"})


def fails_for_two_files(downloader, server, cause):
    for file in "ab":
        with pytest.raises(DownloadError, match=cause):
            downloader.get(f"{server.url}/{file}")


@pytest.mark.parametrize(
    ("asked", "pause"),
    [
        ("30", 30),
        ("Mon, 01 Jan 2024 10:00:45 GMT", 45),
        ("Mon, 01 Jan 2023 10:00:00 GMT", 1),
        ("Mon, 01 Jan 99999 10:00:00 GMT", 1),
        ("-5", 1),
        ("soon", 1),
    ],
)
def test_retry_after_sets_the_pause(server, pauses, asked, pause):
    server.replies = [busy(asked), b"data"]
    assert Downloader().get(server.url) == b"data"
    assert pauses == [pause]


@pytest.mark.parametrize(("asked", "requests"), [("3600", 1), ("5", 3)])
def test_a_host_that_still_asks_for_a_wait_is_left_alone(server, pauses, asked, requests):
    server.replies = [busy(asked)]
    fails_for_two_files(Downloader(), server, f"429.*wait of {int(asked):,} second")
    assert server.requests == ["/a"] * requests


@pytest.mark.parametrize(("fault", "cause"), [("hang", "did not answer"), ("stall", "stalled")])
def test_a_silent_host_is_given_up_once(server, pauses, fault, cause):
    server.replies = [fault]
    fails_for_two_files(Downloader(attempts=2, read_seconds=0.3), server, cause)
    assert server.requests == ["/a"] * 2


@pytest.mark.parametrize("fault", ["drip", "drip headers"])
def test_the_deadline_holds_on_a_dripping_reply(server, fault):
    server.replies = [fault]
    fails_for_two_files(Downloader(total_seconds=0.4), server, "not finished its reply after 0.4")
    assert server.requests == ["/a"]


def test_a_host_that_cannot_be_reached_is_tried_once(server):
    server.shutdown()
    server.server_close()
    downloader = Downloader()
    with pytest.raises(DownloadError, match="cannot be reached"):
        downloader.get(f"{server.url}/a")
    downloader._once = None
    fails_for_two_files(downloader, server, "cannot be reached")


def test_a_redirect_loop_is_named_and_does_not_condemn_the_host(server):
    server.replies, downloader = [Reply(status=302, headers={"Location": "/again"})], Downloader()
    with pytest.raises(DownloadError, match="redirects in a loop"):
        downloader.get(server.url)
    server.replies.append(b"data")
    assert downloader.get(server.url) == b"data"


def test_a_failed_handshake_and_an_address_without_a_scheme_are_named(server):
    with pytest.raises(DownloadError, match=r"TLS failed with 127\.0\.0\.1:\d+ \(\w"):
        Downloader().get(server.url.replace("http", "https"))
    with pytest.raises(DownloadError, match="no web address"):
        Downloader().get(server.url.removeprefix("http://"))


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_untrusted_certificate_is_named(server, tmp_path):
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key -out cert"
    subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    with serving(context) as secure:
        fails_for_two_files(Downloader(), secure, "TLS failed.*not trusted.*self.signed")


@pytest.mark.parametrize(
    ("address", "bare", "login"),
    [
        ("https://ann:p@ss/w#rd@a.test/x", "https://a.test/x", (b"ann", b"p@ss/w#rd")),
        ("https://ann:12/3@a.test:8080", "https://a.test:8080", (b"ann", b"12/3")),
        ("https://token@a.test", "https://a.test", (b"token", b"")),
        ("ann:word@a.test", "a.test", (b"ann", b"word")),
        ("https://a.test/data@v1", "https://a.test/data@v1", None),
        ("http://127.0.0.1:80/data@v1", "http://127.0.0.1:80/data@v1", None),
    ],
)
def test_a_login_is_told_from_the_rest_of_an_address(monkeypatch, address, bare, login):
    monkeypatch.setenv("MACRODRIFT_LOGINS", "")
    assert (without_login(address), login_for(bare)) == (bare, login)
    if login:
        assert without_passwords(f"['{address}'] is wrong") == f"['{bare}'] is wrong"
