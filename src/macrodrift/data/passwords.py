"""A login written into an address reaches its host, and no message or file."""

import json
import os
import re
from typing import Any
from urllib.parse import unquote_to_bytes

# The environment carries logins from the command line to Snakemake, as it is never written down.
_VARIABLE = "MACRODRIFT_LOGINS"
# A login runs to the last @, because people leave @, / and # in a password unescaped. But after
# what is plainly a host and a slash, an @ belongs to the path.
_PLAIN_HOST = r"(?:[^:@/]*|(?:localhost|[\w-]+\.[\w.-]+|\[[\w:]+\]):\d+)/"
_ADDRESS = re.compile(rf"(\s*\w+://)?+(?:(?!{_PLAIN_HOST})(.*)@)?(.*)", re.DOTALL)
_LOGIN_IN_TEXT = re.compile(r"(?<=://)\S*@|[\w.%-]+:(?!//)\S*@")

Login = tuple[bytes, bytes]


def without_passwords(text: str) -> str:
    """For a message that quotes what the user wrote."""
    return _LOGIN_IN_TEXT.sub("", text)


def set_logins_aside(services: Any) -> Any:
    """The config's `services` without their logins, which `login_for` still finds."""
    if not isinstance(services, dict):
        return services
    return {
        name: without_login(address) if isinstance(address, str) else address
        for name, address in services.items()
    }


def without_login(address: str) -> str:
    """The login is set aside for `login_for`."""
    [(scheme, login, rest), *_] = _ADDRESS.findall(address)
    if login:
        os.environ[_VARIABLE] = json.dumps(_logins() | {scheme + rest: login})
    return scheme + rest


def login_for(address: str) -> Login | None:
    if address not in _logins():
        return None
    user, _, password = _logins()[address].partition(":")
    return unquote_to_bytes(user), unquote_to_bytes(password)


def host_of(url: str) -> str:
    """With its port."""
    return re.split("[/?#]", url.split("://", 1)[-1])[0].rpartition("@")[2]


def _logins() -> dict[str, str]:
    return json.loads(os.environ.get(_VARIABLE) or "{}")
