"""Measure macrodrift and rewrite the tables in docs/performance.md.

python benchmarks/run.py [against_peers] [against_release] [scaling] [replication]     all by default
"""

import os
import sys
from importlib import import_module

PARTS = ("against_peers", "against_release", "scaling", "replication")


def main() -> None:
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {unknown.pop()!r}.\n{__doc__}")
    # Set before any library loads, so that we and the peers all get one thread.
    os.environ.update(
        dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
    )
    from publish import hardware, publish

    for part in sys.argv[1:] or PARTS:
        publish("performance.md", part, f"{import_module(part).table()}\n\n{hardware()}")


if __name__ == "__main__":
    main()
