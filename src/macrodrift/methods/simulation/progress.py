"""Long loops say how far they are, to the logger `macrodrift.progress`."""

import logging
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
LOGGER = logging.getLogger("macrodrift.progress")
# An environment variable that asks a step for these messages, and what it puts before each.
PROGRESS_WANTED, PROGRESS_PREFIX = "MACRODRIFT_PROGRESS", "Progress: "
_SECONDS_BETWEEN = 2.0


def tracked(items: Sequence[Item], what: str) -> Iterator[Item]:
    last = time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - last > _SECONDS_BETWEEN:
            LOGGER.info("%s %d%%", what, 100 * done // len(items))
            last = time.monotonic()
        yield item
