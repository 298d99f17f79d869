"""The report as LaTeX."""

import re
from collections.abc import Mapping

import numpy as np
from markdown_it.tree import SyntaxTreeNode

from macrodrift.methods.results.latex_escape import tex
from macrodrift.report.grid import Cell, Grid
from macrodrift.report.markup import Block, Writer, anchor, chapters, closed, placed, runs, template

# In points: the text's width, the gap between columns, and a generous character at table size.
_LINE, _GAP, _CHARACTER = 470.0, 7.0, 4.7
# A table this short is kept on one page with its caption.
_UNBROKEN_LINES = 40
# Also in lines: a heading, the start of a longer table, and a figure of the usual height.
_HEADING_LINES, _START_LINES, _FIGURE_LINES = 5, 16, 30


def _code(text: str) -> str:
    breakable = re.sub(r"(\\_|[./])", r"\1\\allowbreak{}", tex(text))
    return f"\\texttt{{{breakable}}}"


def _length(text: str) -> float:
    return sum(1.45 if letter.isupper() or letter in "mw%" else 1.0 for letter in text)


def column_widths(grid: Grid) -> np.ndarray:
    """Natural widths if they fit; otherwise the widest columns wrap, down to their longest word."""
    rows = [row for row in grid.rows if not isinstance(row, str)]
    natural, least = [], []
    for column, heading in enumerate(grid.header):
        texts = [text for row in rows for text in (row[column].text, row[column].beneath + " ")]
        words = [word for text in texts for word in re.split(r" |(?<=[a-z])[._]", text)]
        natural.append(max(map(_length, [*texts, heading])) + 1)
        unbroken = texts if grid.right[column] else words
        least.append(
            min(max(map(_length, [*unbroken, *heading.split()]), default=0) + 1, natural[-1])
        )
    room = (_LINE - _GAP * (len(natural) - 1)) / _CHARACTER
    wide = np.array(natural, dtype=float)
    narrow = np.array(least, dtype=float)
    if wide.sum() <= room:
        return wide * _CHARACTER
    slack = np.sqrt(wide - narrow)
    spare = max(room - narrow.sum(), 0.0)
    widths = np.minimum(narrow + spare * slack / max(slack.sum(), 1e-9), wide)
    return widths * room / widths.sum() * _CHARACTER


def _lines_needed(grid: Grid) -> int:
    lines = sum(1 + (not isinstance(r, str) and any(c.printed for c in r)) for r in grid.rows)
    return lines + 12 if lines <= _UNBROKEN_LINES else _START_LINES


class LatexWriter(Writer):
    WRAPS: Mapping[str, tuple[str, str]] = {
        "paragraph": ("", "\n\n"),
        "em": ("\\emph{", "}"),
        "strong": ("\\textbf{", "}"),
        "bullet_list": ("\\begin{itemize}\n", "\\end{itemize}\n\n"),
        "list_item": ("\\item ", ""),
        "softbreak": ("\n", ""),
    }

    def root(self, node: SyntaxTreeNode) -> str:
        # The short paper alone lacks most of what it links to.
        self.targets = {f"#{name}" for name in (*placed(node), *map(anchor, chapters(node)))}
        return self.inside(node)

    def words(self, text: str) -> str:
        return "".join(f"\\textsubscript{{{tex(t)}}}" if low else tex(t) for t, low in runs(text))

    def heading(self, node: SyntaxTreeNode) -> str:
        if node.tag == "h1":
            return f"\\chapterheading{{{self.inside(node)}}}{{{anchor(node)}}}\n\n"
        room = _HEADING_LINES + self._lines_under(node)
        return f"\\needlines{{{room}}}\\subheading{{{self.inside(node)}}}\n\n"

    def _lines_under(self, heading: SyntaxTreeNode) -> int:
        """What must share a heading's page, if a table or a figure comes straight after it."""
        after = heading.next_sibling
        if after is None or after.type not in ("table", "container_block"):
            return 0
        block = self.blocks.get(after.info.strip().partition(" ")[0])
        if block is None:
            return _START_LINES // 2
        return _FIGURE_LINES if block.grid is None else _lines_needed(block.grid)

    def _linked(self, target: str, body: str) -> str:
        return f"\\hyperref[{target[1:]}]{{{body}}}" if target in self.targets else body

    def link(self, node: SyntaxTreeNode) -> str:
        return self._linked(str(node.attrs["href"]), self.inside(node))

    def code_inline(self, node: SyntaxTreeNode) -> str:
        return _code(node.content)

    def math_block(self, node: SyntaxTreeNode) -> str:
        return f"\\[{node.content.strip()}\\]\n"

    def box(self, kind: str, body: str) -> str:
        return f"\\{'notebox' if kind == 'note' else kind}{{{body.strip()}}}\n\n"

    def target(self, name: str) -> str:
        """The appendix starts a page, with its contents."""
        return "\\startappendix\n\n" if name == "appendix" else ""

    def _cell(self, cell: Cell) -> str:
        body = self._linked(cell.link, _code(cell.text) if cell.code else self.words(cell.text))
        body = f"\\textbf{{{body}}}" if cell.strong else body
        return f"{body}\\printed{{{tex(cell.beneath)}}}" if cell.printed else body

    def grid(self, grid: Grid) -> str:
        widths = column_widths(grid)
        columns = "".join(
            f"{'R' if right else 'L'}{{{width:.1f}pt}}"
            for right, width in zip(grid.right, widths, strict=True)
        )
        space = "\\addlinespace[3pt]" if grid.is_prose else ""
        end = " \\\\" + space
        rows = (
            f"\\panel{{{len(widths)}}}{{{self.words(row)}}}"
            if isinstance(row, str)
            else " & ".join(map(self._cell, row)) + end
            for row in grid.rows
        )
        header = " & ".join(map(self.words, grid.header))
        # A page could break at a space after the last row, and leave the header alone on the next.
        body = "\n".join(rows).removesuffix(space)
        return f"\\begin{{grid}}{{{columns}}}{{{header}}}\n{body}\n\\end{{grid}}\n\n"

    def exhibit(self, name: str, label: str, caption: str, alt: str, block: Block) -> str:
        head = f"\\exhibitcaption{{{name}}}{{{tex(closed(label))}}}{{{caption}}}\n"
        notices = {"\\textbf{Fallback data:}": block.stand_ins, "Data:": block.data}
        parts = [f"{tex(block.grid.legend)}\\par"] if block.grid and block.grid.legend else []
        parts += [f"{lead} {tex(text)}." for lead, text in notices.items() if text]
        parts += [f"Trace it with {_code(f'macrodrift explain {name}')}."] if block.links else []
        foot = f"\\exhibitsource{{{' '.join(parts)}}}\n"
        if block.grid is None:
            image = f"\\includegraphics[width=0.94\\linewidth]{{{block.image}.pdf}}\n"
            kind = "floating" if not block.links and name.startswith("figure-") else "unbroken"
            return f"\\begin{{{kind}}}\n{head}{image}{foot}\\end{{{kind}}}\n\n"
        room = _lines_needed(block.grid)
        return f"\\needlines{{{room}}}\n{head}{self.grid(block.grid)}{foot}\n"


def document(
    tree: SyntaxTreeNode, blocks: Mapping[str, Block], title: str, banner: str, points: int = 10
) -> str:
    body = LatexWriter(blocks).write(tree)
    return template("report.tex", title=tex(title), banner=tex(banner), body=body, size=str(points))
