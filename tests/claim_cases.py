"""Made-up inputs on which a claim holds and fails. Each paper lists its own in `cases.py`."""

import pkgutil
import runpy
from functools import cache
from importlib import import_module
from pathlib import Path

import macrodrift.papers
from macrodrift.replication.claims import Claim
from macrodrift.replication.simulated import Simulated

PAPERS = [
    module.name for module in pkgutil.iter_modules(macrodrift.papers.__path__) if module.ispkg
]


class Case:
    """`holds` has the arguments by name. Each of `fails` replaces some of them.

    Between them, the failing inputs must fail every check of the rule. An untestable claim has none.
    """

    def __init__(self, claim, holds, *fails):
        self.claim, self.holds = claim, holds
        self.fails = [holds | change for change in fails]


def precise(value):
    """A simulated value whose error is too small to matter."""
    return Simulated(value, 0 * value + 1e-5)


def modules(paper):
    package = import_module(f"macrodrift.papers.{paper}")
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    return [import_module(module.name) for module in found]


def declared(paper):
    """The paper's claims and errata."""
    values = (value for module in modules(paper) for value in vars(module).values())
    return list({value.rule: value for value in values if isinstance(value, Claim)}.values())


@cache
def cases(paper):
    path = Path(__file__).parent / "papers" / paper / "cases.py"
    listed = runpy.run_path(str(path))["CASES"] if path.exists() else []
    return {case.claim.rule: case for case in listed}
