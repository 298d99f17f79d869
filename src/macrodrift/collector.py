"""The garbage collector's setting in macrodrift's own processes."""

import atexit
import gc


def collect_seldom() -> None:
    """Imports and compilation make millions of lasting objects, which each collection rescans."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
