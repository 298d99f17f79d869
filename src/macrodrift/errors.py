"""The errors that macrodrift raises on purpose. The command line shows them without a traceback."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """The data, a file or an option cannot be used. The message names the cause."""


class InputWarning(UserWarning):
    """The input could be meant in two ways, and the usual one was taken."""


def readable(file_name: str) -> str:
    """A name from an old archive may have bytes that are not UTF-8, and no text can hold those."""
    return file_name.encode(errors="replace").decode()


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choices nearest to a mistyped word, or all of a short list."""
    choices = list(choices)
    near = get_close_matches(word, choices, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {' or '.join(near)}?"
    return f"The choices are {', '.join(choices)}." if len(choices) <= 20 else ""


@contextmanager
def exit_on_input_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        sys.exit(f"Error: {error}".rstrip())
    except OSError as error:
        if isinstance(error, BrokenPipeError):
            raise
        sys.exit(f"Error: cannot use {error.filename or 'a file'}: {error.strerror or error}.")
