"""The report's verdicts and findings as Markdown, which the manifest keeps for the README and docs."""

from collections.abc import Mapping
from typing import Any

from markdown_it.tree import SyntaxTreeNode

from macrodrift.pipeline.declarations import papers
from macrodrift.report.markup import Writer, fill, parse


class MarkdownWriter(Writer):
    """For pages that lack the exhibits: a link to one becomes the id that `explain` takes."""

    WRAPS: Mapping[str, tuple[str, str]] = {
        "paragraph": ("", " "),
        "em": ("*", "*"),
        "strong": ("**", "**"),
        "bullet_list": ("", ""),
        "list_item": ("", "\n"),
        "softbreak": (" ", ""),
    }

    def words(self, text: str) -> str:
        return text

    def link(self, node: SyntaxTreeNode) -> str:
        return f"`{str(node.attrs['href']).removeprefix('#')}`"

    def code_inline(self, node: SyntaxTreeNode) -> str:
        return f"`{node.content}`"

    def math_inline(self, node: SyntaxTreeNode) -> str:
        return f"${node.content}$"


def front(variables: Mapping[str, Any]) -> dict[str, Any]:
    """`variables` are those of the report's prose."""

    def text(template: str) -> str:
        return (
            MarkdownWriter({}).write(parse(fill(template, {**variables, "from_rank": 1}))).strip()
        )

    verdicts = {id: paper.chapter.with_stem(f"{id}-verdict") for id, paper in papers().items()}
    return {
        "tallies": {id: variables["tally"](id) for id in papers()},
        "verdicts": {id: text(path.name) for id, path in verdicts.items() if path.exists()},
        "findings": [line.strip() for line in text("beyond.md").splitlines()],
    }
