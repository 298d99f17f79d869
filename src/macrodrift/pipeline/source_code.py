"""What a module's source says, learnt without importing it.

Parsing the whole package takes most of a second, so each module's facts are kept in the user's cache under
the checksum of its source.
"""

import ast
import hashlib
import json
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import TypedDict

from macrodrift.data.storage import read_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import SOURCE, cache_folder, short_path

_IMPORTERS = ("import_module", "__import__")


class Signature(TypedDict):
    line: int
    required: list[str]
    optional: list[str]
    takes_any: bool


class Facts(TypedDict):
    """A name in `uses` is dotted and absolute. One that ends in * stands for all that start so."""

    # Of the code alone: no comments, docstrings or formatting.
    digest: str
    uses: list[str]
    # What only a `plot` method imports, and whether the module calls one.
    plot_uses: list[str]
    plots: bool
    # The module behind each name that a package loads on first use.
    lazy: dict[str, str]
    functions: dict[str, Signature]


@cache
def _listing(folder: Path) -> frozenset[str]:
    """Names are compared with this, because some file systems ignore case."""
    return frozenset(os.listdir(folder) if folder.is_dir() else ())  # noqa: PTH208


@cache
def module_file(module: str) -> Path | None:
    """None unless it is one of macrodrift's modules."""
    *packages, name = parts = module.split(".")
    if parts[0] != "macrodrift":
        return None
    folder = SOURCE.joinpath(*packages)
    if name in _listing(folder) and "__init__.py" in _listing(folder / name):
        return folder / name / "__init__.py"
    return folder / f"{name}.py" if f"{name}.py" in _listing(folder) else None


@cache
def all_modules() -> list[str]:
    files = (path.relative_to(SOURCE) for path in (SOURCE / "macrodrift").rglob("*.py"))
    return [".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files]


@cache
def _reader() -> bytes:
    return sys.version.encode() + Path(__file__).read_bytes()


@cache
def facts_of(module: str) -> Facts:
    path = module_file(module)
    if path is None:
        raise InputError(f"There is no module {module}.")
    source = path.read_bytes()
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    key = hashlib.sha256(b"\0".join([_reader(), package.encode(), source])).hexdigest()
    kept = cache_folder() / "outlines" / f"{key[:32]}.json"
    with suppress(OSError, ValueError, TypeError):
        seal, content = read_json(kept)
        if seal == _digest(json.dumps(content)):
            return content
    try:
        found = _read(ast.parse(source), package)
    except SyntaxError as error:
        raise InputError(f"{short_path(path)}, line {error.lineno}: {error.msg}.") from None
    with suppress(OSError):
        write_whole(kept, json.dumps([_digest(json.dumps(found)), found]))
    return found


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _read(tree: ast.Module, package: str) -> Facts:
    lazy = _take_lazy_names(tree, package)
    uses = _Uses(package)
    uses.visit(_WhatRuns().visit(tree))
    return {
        "digest": _digest(ast.dump(tree)),
        "uses": uses.names(in_plot=False),
        "plot_uses": uses.names(in_plot=True),
        "plots": uses.plots,
        "lazy": lazy,
        "functions": {n.name: _signature(n) for n in tree.body if isinstance(n, ast.FunctionDef)},
    }


def _signature(function: ast.FunctionDef) -> Signature:
    given = function.args
    defaults = [None] * (len(given.args) - len(given.defaults)) + [*given.defaults]
    pairs = list(zip(given.args + given.kwonlyargs, defaults + given.kw_defaults, strict=False))
    return {
        "line": min([function.lineno, *(node.lineno for node in function.decorator_list)]),
        "required": [argument.arg for argument, default in pairs if default is None],
        "optional": [argument.arg for argument, default in pairs if default is not None],
        "takes_any": given.kwarg is not None,
    }


def _take_lazy_names(tree: ast.Module, package: str) -> dict[str, str]:
    """Remove the table `_HOMES` and what serves it, so that one more public name changes nothing."""
    named: dict[str, ast.stmt] = {}
    for node in tree.body:
        match node:
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.FunctionDef(name=name):
                named[name] = node
    table = named.get("_HOMES")
    if not isinstance(table, ast.Assign) or "__getattr__" not in named:
        return {}
    serving = [table, named["__getattr__"], named.get("__all__")]
    tree.body = [node for node in tree.body if node not in serving]
    return {name: f"{package}.{home}" for name, home in ast.literal_eval(table.value).items()}


class _WhatRuns(ast.NodeTransformer):
    """Drops docstrings, and what only a type checker reads."""

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        match node.test:
            case ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING"):
                return node.orelse
        return node


class _Uses(ast.NodeVisitor):
    """Collects what a module imports, and the attributes that it takes from each import."""

    def __init__(self, package: str) -> None:
        self.package, self.in_plot, self.plots = package, False, False
        self.imports: set[tuple[bool, str]] = set()
        self.bound: dict[str, set[str]] = {}
        self.chains: set[tuple[bool, str, str]] = set()

    def names(self, in_plot: bool) -> list[str]:
        # A module that is handed around whole may be asked for anything.
        taken = {
            f"{target}.{attributes or '*'}"
            for where, name, attributes in self.chains
            for target in self.bound.get(name, ())
            if where == in_plot and target.startswith("macrodrift")
        }
        return sorted(taken | {name for where, name in self.imports if where == in_plot})

    def visit_FunctionDef(self, node: ast.FunctionDef) -> None:
        outside = self.in_plot
        takes_self = any(argument.arg == "self" for argument in node.args.args)
        self.in_plot = outside or (node.name == "plot" and takes_self)
        self.generic_visit(node)
        self.in_plot = outside

    def visit_Import(self, node: ast.Import) -> None:
        for alias in node.names:
            self.imports.add((self.in_plot, alias.name))
            target = alias.name if alias.asname else alias.name.partition(".")[0]
            self.bound.setdefault(alias.asname or target, set()).add(target)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> None:
        parent = resolve_name("." * node.level + (node.module or ""), self.package)
        for alias in node.names:
            self.imports.add((self.in_plot, f"{parent}.{alias.name}"))
            self.bound.setdefault(alias.asname or alias.name, set()).add(f"{parent}.{alias.name}")

    def visit_Call(self, node: ast.Call) -> None:
        match node.func:
            case ast.Name(id=name) | ast.Attribute(attr=name) if name in _IMPORTERS:
                match node.args:
                    case [ast.Constant(value=str(text)), *_]:
                        self._import_by_text(text, ".*")
                    case [ast.JoinedStr(values=[ast.Constant(value=str(text)), *_]), *_]:
                        self._import_by_text(text, "*")
        self.generic_visit(node)

    def _import_by_text(self, text: str, ending: str) -> None:
        self.imports.add((self.in_plot, resolve_name(text + ending, self.package)))

    def visit_Attribute(self, node: ast.Attribute) -> None:
        attributes: list[str] = []
        root: ast.expr = node
        while isinstance(root, ast.Attribute):
            attributes.insert(0, root.attr)
            root = root.value
        self.plots |= "plot" in attributes and not self.in_plot
        if isinstance(root, ast.Name):
            self.chains.add((self.in_plot, root.id, ".".join(attributes)))
        else:
            self.visit(root)

    def visit_Name(self, node: ast.Name) -> None:
        self.chains.add((self.in_plot, node.id, ""))
