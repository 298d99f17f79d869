import dataclasses
import doctest
import inspect
import re
from functools import cached_property

import numpy as np
import pytest

import macrodrift as md

PUBLIC = {name: getattr(md, name) for name in md.__all__}
PUBLIC |= {f"datasets.{name}": getattr(md.datasets, name) for name in md.datasets.__all__}
FUNCTIONS = [name for name, thing in PUBLIC.items() if inspect.isfunction(thing)]
CLASSES = [name for name, thing in PUBLIC.items() if dataclasses.is_dataclass(thing)]


def listed(thing, heading):
    """The entries of one numpydoc section."""
    sections = re.split(r"^(\w+)\n-+\n", inspect.getdoc(thing), flags=re.MULTILINE)
    text = dict(zip(sections[1::2], sections[2::2], strict=True)).get(heading, "")
    return re.findall(r"^(\S.*)\n    \S", text, re.MULTILINE)


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_result_and_its_example_runs(
    name, tmp_path, monkeypatch
):
    function = PUBLIC[name]
    assert listed(function, "Parameters") == parameters(function)
    assert listed(function, "Returns")
    monkeypatch.chdir(tmp_path)
    names = {"md": md, "np": np}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


@pytest.mark.parametrize("name", CLASSES)
def test_a_result_describes_all_that_it_offers(name):
    result = PUBLIC[name]
    declared = inspect.get_annotations(result) or inspect.get_annotations(result.__bases__[0])
    fields = [own for own in declared if not own.startswith("_")]
    assert listed(result, "Attributes") == fields
    for own, member in vars(result).items():
        member = getattr(member, "__func__", member)
        if own.startswith("_"):
            continue
        if inspect.isfunction(member):
            assert member.__doc__ and listed(member, "Parameters") == parameters(member), own
        elif isinstance(member, property | cached_property):
            assert member.__doc__, own


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_class_that_a_method_returns_is_public(name):
    returned = inspect.signature(PUBLIC[name]).return_annotation
    assert not dataclasses.is_dataclass(returned) or PUBLIC[returned.__name__] is returned
