"""A login written into an address reaches its host, and no message or file."""

import json
import os
import re
from typing import Any
from urllib.parse import unquote

# The environment carries logins from the command line to Snakemake, as it is never written down.
_VARIABLE = "MACRODRIFT_LOGINS"
# Up to the last @, because people leave @, / and # in a password unescaped.
_ADDRESS = re.compile(r"(\s*\w+://)?(?:(.*)@)?(.*)", re.DOTALL)
_LOGIN_IN_TEXT = re.compile(r"(?<=://)\S*@|[\w.%-]+:(?!//)\S*@")

Login = tuple[str, str]


def without_passwords(text: str) -> str:
    """For a message that quotes what the user wrote."""
    return _LOGIN_IN_TEXT.sub("", text)


def set_logins_aside(services: Any) -> Any:
    """The config's `services` without their logins, which `login_for` still finds."""
    if not isinstance(services, dict):
        return services
    return {
        name: _bare(address) if isinstance(address, str) else address
        for name, address in services.items()
    }


def _bare(address: str) -> str:
    [(scheme, login, rest), *_] = _ADDRESS.findall(address)
    if login:
        os.environ[_VARIABLE] = json.dumps(_logins() | {scheme + rest: login})
    return scheme + rest


def login_for(address: str) -> Login | None:
    if address not in _logins():
        return None
    user, _, password = _logins()[address].partition(":")
    return unquote(user), unquote(password)


def _logins() -> dict[str, str]:
    return json.loads(os.environ.get(_VARIABLE) or "{}")
