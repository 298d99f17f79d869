"""A web server on 127.0.0.1 that misbehaves to order.

Its `replies` are used up in order, and the last one repeats. A reply is a body, a status code, a
`Reply`, or the name of a fault. `requests` and `logins` record what it was sent.
"""

import base64
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

_HEAD = b"HTTP/1.0 200 OK\r\nContent-Length: 5000\r\n\r\n"
# What each fault sends at once, how many ticks it then lasts, and what it sends at each.
_FAULTS = {
    "drop": (b"", 0, b""),
    "hang": (b"", 60, b""),
    "cut": (_HEAD + b"date", 0, b""),
    "stall": (_HEAD + b"date", 60, b""),
    "drip": (_HEAD, 1000, b"1"),
    "drip headers": (b"HTTP/1.0 200 OK\r\nServer: ", 1000, b"x"),
}
_TICK_SECONDS = 0.02


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    length: bool = True


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        if login := self.headers.get("Authorization"):
            server.logins.append(base64.b64decode(login.split()[1]).decode())
        reply = server.replies.pop(0) if len(server.replies) > 1 else server.replies[0]
        with suppress(ConnectionError):
            if isinstance(reply, str):
                self.misbehave(*_FAULTS[reply])
            elif isinstance(reply, int):
                self.answer(Reply(status=reply))
            else:
                self.answer(Reply(reply) if isinstance(reply, bytes) else reply)

    def answer(self, reply):
        self.send_response_only(reply.status)
        length = {"Content-Length": len(reply.body)} if reply.length else {}
        for header in (reply.headers | length).items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(reply.body)

    def misbehave(self, start, ticks, each):
        self.wfile.write(start)
        for _ in range(ticks):
            if self.server.closing.wait(_TICK_SECONDS):
                return
            self.wfile.write(each)

    def log_message(self, *_):
        pass


@contextmanager
def serving(tls=None):
    httpd = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    if tls:
        httpd.socket = tls.wrap_socket(httpd.socket, server_side=True)
    httpd.requests, httpd.logins, httpd.replies = [], [], [404]
    httpd.closing = threading.Event()
    httpd.url = f"http{'s' if tls else ''}://127.0.0.1:{httpd.server_port}"
    threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield httpd
    finally:
        httpd.closing.set()
        httpd.shutdown()
        httpd.server_close()
