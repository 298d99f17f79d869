"""The report as HTML that needs no network. Mathematics becomes MathML."""

import re
from collections.abc import Mapping
from html import escape

from markdown_it.tree import SyntaxTreeNode

from macrodrift.report.grid import Cell, Grid
from macrodrift.report.markup import (
    Block,
    Writer,
    anchor,
    chapters,
    closed,
    plain,
    runs,
    template,
)
from macrodrift.report.terms import OUTCOMES
from macrodrift.report.totals import PAPERS

# A browser would break a line at the hyphen of 2026-08.
_MONTH = re.compile(r"\b\d{4}-\d{2}\b")


def _attributes(**values: str) -> str:
    return "".join(f' {key.strip("_")}="{escape(text)}"' for key, text in values.items() if text)


def _select(name: str, choices: Mapping[str, str]) -> str:
    options = "".join(
        f'<option value="{key}">{escape(text)}</option>' for key, text in choices.items()
    )
    return (
        f'<label>{name.capitalize()} <select id="{name}"><option value="">All</option>{options}'
        "</select></label>"
    )


class HtmlWriter(Writer):
    WRAPS: Mapping[str, tuple[str, str]] = {
        "paragraph": ("<p>", "</p>\n"),
        "em": ("<em>", "</em>"),
        "strong": ("<strong>", "</strong>"),
        "bullet_list": ("<ul>", "</ul>\n"),
        "list_item": ("<li>", "</li>"),
        "softbreak": ("\n", ""),
    }

    def words(self, text: str) -> str:
        html = "".join(f"<sub>{escape(t)}</sub>" if low else escape(t) for t, low in runs(text))
        return _MONTH.sub(r"<time>\g<0></time>", html)

    def heading(self, node: SyntaxTreeNode) -> str:
        level = int(node.tag[1]) + 1
        name = anchor(node) if node.tag == "h1" else ""
        return f"<h{level}{_attributes(id=name)}>{self.inside(node)}</h{level}>\n"

    def link(self, node: SyntaxTreeNode) -> str:
        return f"<a{_attributes(href=str(node.attrs['href']))}>{self.inside(node)}</a>"

    def code_inline(self, node: SyntaxTreeNode) -> str:
        return f"<code>{escape(node.content)}</code>"

    def math_inline(self, node: SyntaxTreeNode) -> str:
        return _mathml(node.content)

    def math_block(self, node: SyntaxTreeNode) -> str:
        return f'<div class="scroll">{_mathml(node.content.strip(), "block")}</div>\n'

    def box(self, kind: str, body: str) -> str:
        return (
            f"<aside>{body}</aside>\n" if kind == "note" else f'<div class="result">{body}</div>\n'
        )

    def target(self, name: str) -> str:
        return f"<div{_attributes(id=name)}></div>\n"

    def _cell(self, cell: Cell, right: bool, label: str) -> str:
        body = f"<code>{escape(cell.text)}</code>" if cell.code else self.words(cell.text)
        body = f"<strong>{body}</strong>" if cell.strong else body
        body += f"<small>{escape(cell.beneath)}</small>" if cell.printed else ""
        body = f"<a{_attributes(href=cell.link)}>{body}</a>" if cell.link and body else body
        classes = " ".join(filter(None, [("number" if right else ""), cell.outcome]))
        labelled = {"class": classes, "title": cell.title, "data-label": label}
        return f"<td{_attributes(**labelled)}>{body}</td>"

    def grid(self, grid: Grid) -> str:
        header = "".join(
            f'<th scope="col"{_attributes(class_=("number" if right else ""))}>{self.words(text)}</th>'
            for text, right in zip(grid.header, grid.right, strict=True)
        )
        prose = grid.is_prose and not any(cell.outcome for cell in grid.cells)
        labels = [text if prose else "" for text in grid.header]
        rows = (
            f'<th colspan="{len(grid.header)}" class="panel">{self.words(row)}</th>'
            if isinstance(row, str)
            else "".join(map(self._cell, row, grid.right, labels))
            for row in grid.rows
        )
        body = "\n".join(f"<tr>{row}</tr>" for row in rows)
        legend = f'<p class="legend">{escape(grid.legend)}</p>' if grid.legend else ""
        kind = _attributes(class_="prose" if prose else "")
        return (
            f'<div class="scroll"><table{kind}><thead><tr>{header}'
            f"</tr></thead>\n<tbody>{body}</tbody></table></div>{legend}\n"
        )

    def exhibit(self, name: str, label: str, caption: str, alt: str, block: Block) -> str:
        if block.grid is not None:
            body = self.grid(block.grid)
        else:
            source = block.image if block.image.startswith("data:") else f"{block.image}.svg"
            body = f"<img{_attributes(src=source, alt=f'{closed(label)} {alt}')}>"
            # On a small screen the file can be enlarged.
            body = f"<a{_attributes(href=source)}>{body}</a>" if block.links else body
        if name == "scorecard":
            outcomes = {key: outcome.name for key, outcome in OUTCOMES.items()}
            choices = _select("paper", PAPERS) + _select("outcome", outcomes)
            body = f'<form>{choices}<output id="shown"></output></form>{body}'
        source_line = ""
        if block.stand_ins:
            lead = "<strong>Fallback data:</strong>"
            source_line += f'<p class="fallback">{lead} {escape(block.stand_ins)}.</p>'
        if block.data:
            source_line += f'<p class="source">Data: {escape(block.data)}.</p>'
        if links := _links(block.links):
            source_line += f'<p class="source"><code>{name}</code> · {" · ".join(links)}</p>'
        return (
            f'<figure id="{name}"><figcaption><strong>{escape(closed(label))}</strong> {caption}'
            f"</figcaption>{body}{source_line}</figure>\n"
        )


def _framed(title: str, banner: str, contents: str, body: str, script: str = "") -> str:
    notice = f'<div id="banner">{escape(banner)}</div>' if banner else ""
    parts = {"contents": contents, "body": body, "style": template("style.css"), "script": script}
    return template("page.html", title=escape(title), banner=notice, **parts)


def _links(addresses: Mapping[str, str], folder: str = "") -> list[str]:
    return [
        f"<a{_attributes(href=folder + to)}>{escape(text)}</a>" for text, to in addresses.items()
    ]


def page(
    tree: SyntaxTreeNode,
    blocks: Mapping[str, Block],
    title: str,
    banner: str = "",
    elsewhere: Mapping[str, str] | None = None,
    after: str = "",
) -> str:
    """`elsewhere` adds other pages to the contents, and `after` is HTML that ends the page."""
    contents = {plain(heading): f"#{anchor(heading)}" for heading in chapters(tree)}
    script = template("filter.js") if "scorecard" in blocks else ""
    links = "".join(_links(contents | dict(elsewhere or {})))
    return _framed(title, banner, links, HtmlWriter(blocks).write(tree) + after, script)


def listing(
    title: str,
    text: str,
    banner: str,
    addresses: Mapping[str, str],
    explained: Mapping[str, Mapping[str, str]] | None = None,
) -> str:
    """Code or a record as a page in which each line has an anchor, one folder below the report.

    Above it stands the one of `explained` that the address names, with the page's links.
    """
    lines, words = enumerate(text.splitlines(), start=1), HtmlWriter({}).words
    body = "\n".join(f'<span id="L{number}">{escape(line)}</span>' for number, line in lines)
    links, above = _links(addresses, "../"), ""
    for id, fields in (explained or {}).items():
        rows = "".join(f"<dt>{key}</dt><dd>{words(said)}</dd>" for key, said in fields.items())
        above += (
            f'<section class="explained"{_attributes(id=id)}><h2><code>{escape(id)}</code></h2>'
            f"<p>{' · '.join(links)}</p><dl>{rows}</dl></section>\n"
        )
    return _framed(title, banner, "".join(links), f'{above}<pre class="scroll">{body}</pre>')


def _mathml(formula: str, display: str = "inline") -> str:
    # The import is slow, and a page from `analyze` has no formula.
    from latex2mathml.converter import convert

    return str(convert(formula, display=display))
