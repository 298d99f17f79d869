"""The report's source language: Markdown with mathematics and `:::` blocks, filled in by Jinja."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from macrodrift.locations import PROJECT
from macrodrift.pipeline.declarations import papers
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


class Literal(str):
    """Markup that a template made, or one of our ids where Markdown knows no escapes."""


def as_text(value: Any) -> str:
    """Whatever a template inserts is text, never markup."""
    if isinstance(value, Literal):
        return value
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", str(value))
    return " ".join(escaped.splitlines())


def _of_text(show: Callable[..., str]) -> Callable[..., str]:
    """A filter for a cell's text. One that is no number, such as "(not computed)", stays as it is."""

    def shown(text: Any, *args: Any, **kwargs: Any) -> str:
        try:
            value = float(text)
        except ValueError:
            return str(text)
        return NOT_COMPUTED if math.isnan(value) else show(value, *args, **kwargs)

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
    environment.filters |= {
        "literal": Literal,
        "percent": _of_text(wording.percent),
        "p_value": _of_text(wording.p_value),
        "decimals": _of_text(lambda value, places=1: wording.decimals(value, places)),
        "one_line": lambda markup: Literal(" ".join(markup.split())),
        "anchor": lambda text: Literal(anchor_of(text)),
    }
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
    return anchor_of(plain(heading))


def anchor_of(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", text.lower()))


def _with_authors(exhibit: str, label: str) -> str:
    """Several papers have a Figure 1."""
    paper = papers().get(exhibit.partition(".")[0])
    numbered = re.match(r"(Figure|Table|Section)s? [A-Z]?\.?\d", label)
    return f"{paper.name.partition(' (')[0]}'s {label}" if paper and numbered else label


def chapters(tree: SyntaxTreeNode) -> list[SyntaxTreeNode]:
    return [node for node in tree.children if node.type == "heading" and node.tag == "h1"]


def placed(tree: SyntaxTreeNode) -> dict[str, str]:
    """The name and the label of each `:::` block, in order."""
    blocks = (node for node in tree.walk() if node.type == "container_block")
    return dict(map(_name_and_label, blocks))


def _name_and_label(block: SyntaxTreeNode) -> tuple[str, str]:
    name, _, label = block.info.strip().partition(" ")
    return name, label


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

    def write(self, node: SyntaxTreeNode) -> str:
        if node.type in self.WRAPS:
            before, after = self.WRAPS[node.type]
            return before + self.inside(node) + after
        return getattr(self, node.type)(node)

    def inside(self, node: SyntaxTreeNode) -> str:
        return "".join(map(self.write, node.children))

    inline = root = inside

    def text(self, node: SyntaxTreeNode) -> str:
        return self.words(node.content)

    def math_inline(self, node: SyntaxTreeNode) -> str:
        return f"${node.content}$"

    def table(self, node: SyntaxTreeNode) -> str:
        return self.grid(markdown_grid(node))

    def container_block(self, node: SyntaxTreeNode) -> str:
        name, label = _name_and_label(node)
        if name in ("note", "result"):
            return self.box(name, self.inside(node))
        if name == "anchor":
            return self.target(label)
        paragraphs = [child for child in node.children if child.type == "paragraph"]
        caption = "".join(map(self.inside, paragraphs))
        if name == "table":
            block, name = Block(markdown_grid(node.children[-1])), anchor_of(label)
        elif name == "picture":
            # An exhibit that stands in its chapter, shown once more with another caption.
            exhibit, _, label = label.partition(" ")
            shown = self.blocks[exhibit]
            block, name = Block(image=shown.image, stand_ins=shown.stand_ins), anchor_of(label)
        else:
            block, label = self.blocks[name], _with_authors(name, label)
        first_sentence = re.split(r"(?<=\.) (?=[A-Z])", plain(node))[0]
        return self.exhibit(name, label, caption, first_sentence, block)

    def words(self, text: str) -> str:
        raise NotImplementedError

    def grid(self, grid: Grid) -> str:
        raise NotImplementedError

    def box(self, kind: str, body: str) -> str:
        raise NotImplementedError

    def target(self, name: str) -> str:
        raise NotImplementedError

    def exhibit(self, name: str, label: str, caption: str, alt: str, block: Block) -> str:
        raise NotImplementedError


def template(name: str, **parts: str) -> str:
    """A page with its @@parts@@ put in. One pass, so nothing inserted is read again."""
    page = (SOURCES / "templates" / name).read_text(encoding="utf-8")
    return re.sub(r"@@(\w+)@@", lambda match: parts[match[1]], page)
