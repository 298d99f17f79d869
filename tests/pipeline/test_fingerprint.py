"""Each test edits a toy package that stands in for macrodrift."""

import inspect

import pytest

import macrodrift as md
from macrodrift.errors import InputError
from macrodrift.pipeline import fingerprint as fingerprints
from macrodrift.pipeline import source_code as outlines
from macrodrift.pipeline.fingerprint import fingerprint, library_versions, reached

LAZY = """
__all__ = ["fit", "other"]
_HOMES = {"fit": "tools.method", "other": "tools.unused"}
def __getattr__(name):
    return getattr(import_module(f"macrodrift.{_HOMES[name]}"), name)
"""
METHOD = 'def fit(y):\n    """Twice y."""\n    return 2 * y\n'


def forget():
    for module in (fingerprints, outlines):
        for function in vars(module).values():
            getattr(function, "cache_clear", lambda: None)()


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Writes modules, and returns the fingerprint of the step."""
    monkeypatch.setattr(outlines, "SOURCE", tmp_path)
    monkeypatch.setenv("MACRODRIFT_CACHE", str(tmp_path / "cache"))

    def edit(files):
        for name, text in files.items():
            path = tmp_path / "macrodrift" / f"{name}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        forget()
        return fingerprint("macrodrift.paper.step")

    empty = ("tools/__init__", "tools/unused", "paper/__init__", "paper/step")
    edit({"__init__": LAZY, "tools/method": METHOD} | dict.fromkeys(empty, ""))
    yield edit
    forget()


@pytest.mark.parametrize(
    "step",
    [
        "from macrodrift.tools.method import fit",
        "from macrodrift.tools.method import *",
        "from macrodrift.tools import (\n    method as m,  # unused\n)",
        "import macrodrift.tools.method",
        "import os, macrodrift.tools.method as m",
        "import macrodrift as md\nmd.fit(1).real",
        "import macrodrift.paper\nmacrodrift.fit(1)",
        "def step():\n    return md.fit(1)\nimport macrodrift as md",
        "from macrodrift import fit",
        "from ..tools.method import fit",
        "from .. import fit",
        "def step():\n    if True: from ..tools import method",
        "def plot():\n    from ..tools import method",
        "import importlib\nimportlib.import_module('macrodrift.tools.method')",
        "import_module(f'macrodrift.tools.me{rest}')",
    ],
)
def test_every_form_of_import_is_followed_and_no_further(edit, step):
    before = edit({"paper/step": step})
    assert edit({"tools/unused": "X = 1"}) == before
    assert edit({"tools/method": METHOD.replace("2", "3")}) != before


@pytest.mark.parametrize(
    "step", ["import macrodrift as md\ngetattr(md, name)", "from macrodrift import *"]
)
def test_a_name_that_cannot_be_read_stands_for_every_public_one(edit, step):
    assert edit({"paper/step": step}) != edit({"tools/unused": "X = 1"})


@pytest.mark.parametrize("package", ["paper", "tools"])
def test_the_packages_above_a_module_count(edit, package):
    before = edit({"paper/step": "import macrodrift.tools.method"})
    importing = edit({f"{package}/__init__": "from macrodrift.tools import unused"})
    assert len({before, importing, edit({"tools/unused": "X = 1"})}) == 3


def test_comments_docstrings_and_formatting_do_not_count(edit):
    before = edit({"paper/step": "from macrodrift import fit"})
    tidied = '"""A method."""\n\n# Why.\ndef fit(\n  y,\n):\n  return (2*y)  # double\n'
    assert edit({"tools/method": tidied}) == before
    assert edit({"tools/method": METHOD + 'LABEL = "# text"'}) != before


def test_a_new_public_name_does_not_count_but_a_moved_one_does(edit):
    before = edit({"paper/step": "from macrodrift import fit\nfrom ..tools import method, unused"})
    assert edit({"__init__": LAZY.replace("other", "another")}) == before
    assert edit({"__init__": LAZY.replace("tools.method", "tools.unused")}) != before


def test_what_plot_imports_counts_only_for_a_step_that_plots(edit):
    result = "class Result:\n    def plot(self):\n        from . import unused"
    before = edit({"tools/method": result, "paper/step": "from macrodrift import fit"})
    assert edit({"tools/unused": "X = 1"}) == before
    before = edit({"paper/step": "from macrodrift import fit\nfit(1).plot()"})
    assert edit({"tools/unused": "X = 2"}) != before


def test_a_new_version_counts_for_the_steps_that_compute_with_it(edit, monkeypatch):
    versions = {}
    monkeypatch.setattr(fingerprints, "version", lambda name: versions.get(name, "1"))
    before = edit({"paper/step": "from macrodrift import fit", "tools/method": "import numba"})
    versions["matplotlib"] = "2"
    assert edit({}) == before
    versions["llvmlite"] = "2"
    assert edit({}) != before
    assert library_versions("macrodrift.paper.step")["llvmlite"] == "2"


@pytest.mark.parametrize("junk", ["", "7", '["", {}]'])
def test_a_damaged_outline_is_made_again(edit, tmp_path, junk):
    before = edit({"paper/step": "from macrodrift import fit"})
    kept = list((tmp_path / "cache" / "outlines").iterdir())
    assert kept
    for path in kept:
        path.write_text(junk, "utf-8")
    assert edit({}) == before


def test_a_syntax_error_is_named(edit):
    with pytest.raises(InputError, match=r"step\.py, line 2"):
        edit({"paper/step": "\ndef step(:"})


def test_each_public_name_leads_to_its_module():
    for name in md.__all__:
        assert inspect.getmodule(getattr(md, name)).__name__ in reached(f"macrodrift.{name}")


def test_no_kernel_depends_on_the_drawing_style():
    for module in outlines.all_modules():
        if "macrodrift.methods.numerics.compiled.kernel" in outlines.facts_of(module)["uses"]:
            assert "macrodrift.methods.drawing.style" not in reached(module), module
