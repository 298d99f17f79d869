"""What MkDocs needs to build the site from pages that are written to be read in the repository."""

import posixpath
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

import macrodrift as md

ROOT = Path(__file__).resolve().parents[2]
OUTSIDE_DOCS = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK = re.compile(r"(!?)\[([^\]]*)\]\(([^)#:]+)(#[^)]*)?\)")


def on_files(files: Any, config: Any) -> Any:
    for name, page in OUTSIDE_DOCS.items():
        files.append(File.generated(config, page, abs_src_path=str(ROOT / name)))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    folder = Path(page.file.abs_src_path).parent

    def on_the_site(link: re.Match[str]) -> str:
        """A link to a file that the site lacks becomes its text."""
        target = (folder / link[3]).resolve().relative_to(ROOT).as_posix()
        if target not in OUTSIDE_DOCS and not target.startswith("docs/"):
            return link[2]
        there = OUTSIDE_DOCS.get(target, target.removeprefix("docs/"))
        path = posixpath.relpath(there, posixpath.dirname(page.file.src_uri) or ".")
        return f"{link[1]}[{link[2]}]({path}{link[4] or ''})"

    return _LINK.sub(on_the_site, markdown).replace("<!-- reference -->", _reference())


def _reference() -> str:
    functions = [name for name in md.__all__ if name.islower() and name != "datasets"]
    sections = {
        "Functions": functions,
        "Data": [f"datasets.{name}" for name in md.datasets.__all__],
        "Results and errors": [name for name in md.__all__ if not name.islower()],
    }
    return "\n\n".join(
        "\n\n".join([f"## {title}", *(f"::: macrodrift.{name}" for name in names)])
        for title, names in sections.items()
    )
