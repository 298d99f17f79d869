"""The report's source language: Markdown with mathematics and `:::` blocks, filled in by Jinja."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from macrodrift.locations import PROJECT
from macrodrift.replication import wording
from macrodrift.report.grid import Cell, Grid

SOURCES = PROJECT / "report"
NOT_COMPUTED = "(not computed)"
# In labels such as σ_Δβ, what follows a Greek letter and an underscore is a subscript.
_SUBSCRIPT = re.compile(r"(?<=[α-ωΔ])_([^\W_]+)")


@dataclass(frozen=True)
class Block:
    """What `::: NAME LABEL` stands for. The block's own paragraph is the caption.

    `image` is a path without its suffix, or a data address.
    """

    grid: Grid | None = None
    image: str = ""
    data: str = ""
    stand_ins: str = ""
    links: Mapping[str, str] = field(default_factory=dict)


class Picture(NamedTuple):
    exhibit: str
    image: str
    caption: str


class Literal(str):
    """Markup that a template made, or one of our ids where Markdown knows no escapes."""


def as_text(value: Any) -> str:
    """Whatever a template inserts is text, never markup."""
    if isinstance(value, Literal):
        return value
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(value))
    return " ".join(escaped.splitlines())


def _of_text(show: Callable[[float], str]) -> Callable[[Any], str]:
    """A filter for a cell's text. One that is no number, such as "(not computed)", stays as it is."""

    def shown(text: Any) -> str:
        try:
            value = float(text)
        except ValueError:
            return str(text)
        return NOT_COMPUTED if math.isnan(value) else show(value)

    return shown


def fill(template: str, context: Mapping[str, Any]) -> str:
    environment = Environment(
        loader=FileSystemLoader(SOURCES / "chapters"),
        undefined=StrictUndefined,
        finalize=as_text,
        trim_blocks=True,
        keep_trailing_newline=True,
        comment_start_string="<#",
        comment_end_string="#>",
    )
    environment.filters["literal"] = Literal
    environment.filters["percent"] = _of_text(wording.percent)
    environment.filters["p_value"] = _of_text(wording.p_value)
    environment.globals.update(context)
    return environment.get_template(template).render()


def parse(markdown: str) -> SyntaxTreeNode:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin)
    parser.use(container_plugin, name="block", validate=lambda info, *_: bool(info.strip()))
    return SyntaxTreeNode(parser.parse(markdown))


def runs(text: str) -> Iterator[tuple[str, bool]]:
    """Pieces of text, each with whether it is a subscript."""
    return ((piece, bool(i % 2)) for i, piece in enumerate(_SUBSCRIPT.split(text)) if piece)


def closed(label: str) -> str:
    """With a full stop, unless it is a question."""
    return label if label.endswith("?") else f"{label}."


def plain(node: SyntaxTreeNode) -> str:
    if node.type == "softbreak":
        return " "
    return "".join(map(plain, node.children)) if node.children or node.is_nested else node.content


def anchor(heading: SyntaxTreeNode) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", plain(heading).lower()))


def chapters(tree: SyntaxTreeNode) -> list[SyntaxTreeNode]:
    return [node for node in tree.children if node.type == "heading" and node.tag == "h1"]


def placed(tree: SyntaxTreeNode) -> dict[str, tuple[str, str]]:
    """For each `:::` block, in order: its label, and its caption's first sentence."""
    found = {}
    for node in tree.walk():
        if node.type == "container_block":
            name, _, label = node.info.strip().partition(" ")
            found[name] = label, re.split(r"(?<=\.) (?=[A-Z])", plain(node))[0]
    return found


def _table_cell(node: SyntaxTreeNode) -> Cell:
    inside = list(node.walk())
    link = next((str(part.attrs["href"]) for part in inside if part.type == "link"), "")
    kinds = {part.type for part in inside}
    return Cell(plain(node), code="code_inline" in kinds, strong="strong" in kinds, link=link)


def markdown_grid(table: SyntaxTreeNode) -> Grid:
    header, *rows = (row for section in table.children for row in section.children)
    right = ["right" in str(cell.attrs.get("style", "")) for cell in header.children]
    body: list[list[Cell] | str] = [[_table_cell(cell) for cell in row.children] for row in rows]
    return Grid([plain(cell) for cell in header.children], right, body)


class Writer:
    """Walks the tree. A subclass gives `WRAPS` for simple nodes and a method for each other kind."""

    WRAPS: Mapping[str, tuple[str, str]] = {}

    def __init__(self, blocks: Mapping[str, Block]) -> None:
        self.blocks = blocks
        self.placed: dict[str, tuple[str, str]] = {}

    def write(self, node: SyntaxTreeNode) -> str:
        if node.type in self.WRAPS:
            before, after = self.WRAPS[node.type]
            return before + self.inside(node) + after
        return getattr(self, node.type)(node)

    def inside(self, node: SyntaxTreeNode) -> str:
        return "".join(map(self.write, node.children))

    inline = inside

    def root(self, node: SyntaxTreeNode) -> str:
        self.placed = placed(node)
        return self.inside(node)

    def text(self, node: SyntaxTreeNode) -> str:
        return self.words(node.content)

    def table(self, node: SyntaxTreeNode) -> str:
        return self.grid(markdown_grid(node))

    def container_block(self, node: SyntaxTreeNode) -> str:
        name, _, label = node.info.strip().partition(" ")
        if name == "note":
            return self.note(self.inside(node))
        if name == "result":
            return self.result(self.inside(node))
        if name == "card":
            return self._card(node, label)
        caption = "".join(self.inside(paragraph) for paragraph in node.children)
        return self.exhibit(name, label, caption, self.placed[name][1], self.blocks[name])

    def _card(self, node: SyntaxTreeNode, figure: str) -> str:
        """`::: card FIGURE` holds a heading and paragraphs, beside a figure that is placed elsewhere."""
        heading, *paragraphs = node.children
        body = "".join(map(self.write, paragraphs))
        if figure not in self.placed:
            return self.card(heading, body, None)
        block, caption = self.blocks[figure], self.placed[figure][1]
        caption += " Drawn from fallback data." if block.stand_ins else ""
        return self.card(heading, body, Picture(figure, block.image, caption))

    def words(self, text: str) -> str:
        raise NotImplementedError

    def grid(self, grid: Grid) -> str:
        raise NotImplementedError

    def note(self, body: str) -> str:
        raise NotImplementedError

    def result(self, body: str) -> str:
        raise NotImplementedError

    def card(self, heading: SyntaxTreeNode, body: str, picture: Picture | None) -> str:
        raise NotImplementedError

    def exhibit(self, name: str, label: str, caption: str, alt: str, block: Block) -> str:
        raise NotImplementedError


def template(name: str, **parts: str) -> str:
    """A page with its @@parts@@ put in. One pass, so nothing inserted is read again."""
    page = (SOURCES / "templates" / name).read_text(encoding="utf-8")
    return re.sub(r"@@(\w+)@@", lambda match: parts[match[1]], page)
