"""Run the worked examples, whose code stands in the pages beside this file.

python docs/examples/run.py [--write]

The FRED-MD example needs its file in the working folder, and is skipped without it.
--write replaces each page's outputs and picture with those of this run.
"""

import io
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

PAGES = sorted(Path(__file__).resolve().parent.glob("*.md"))
_BLOCK = re.compile(r"(```python\n(.*?)```\n)(\n```text\n.*?```\n)?", re.DOTALL)


def missing_files(page: Path) -> list[str]:
    names = re.findall(r'read_table\("(.+?)"', page.read_text(encoding="utf-8"))
    return [name for name in names if not Path(name).exists()]


def run(page: Path) -> tuple[str, Any]:
    """The page with each block's output below it, and the figure that it drew."""
    names: dict[str, Any] = {}

    def with_output(block: re.Match[str]) -> str:
        with redirect_stdout(io.StringIO()) as printed:
            exec(block[2], names)
        lines = "".join(f"{line.rstrip()}\n" for line in printed.getvalue().splitlines())
        return block[1] + (f"\n```text\n{lines}```\n" if lines else "")

    return _BLOCK.sub(with_output, page.read_text(encoding="utf-8")), names["figure"]


def main(write: bool) -> None:
    for page in PAGES:
        if missing := missing_files(page):
            print(f"Skipped {page.stem}: {missing[0]} is not in this folder.")
            continue
        text, figure = run(page)
        print(text.partition("\n")[0], *re.findall(r"```text\n(.*?)```", text, re.DOTALL), sep="\n")
        if write:
            page.write_text(text, encoding="utf-8")
            figure.savefig(page.with_suffix(".png"), dpi=110)


if __name__ == "__main__":
    main("--write" in sys.argv)
