"""Build the manual as a site, from pages that are written to be read in the repository.

python docs/site/build.py [FOLDER]     site/ by default
"""

import posixpath
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import macrodrift as md

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
# Each file, and its address on the site.
FILES = {ROOT / "README.md": "index.md", ROOT / "CONTRIBUTING.md": "contributing.md"} | {
    path: path.relative_to(DOCS).as_posix()
    for path in DOCS.rglob("*")
    if path.suffix in (".md", ".png", ".svg")
}
_LINK = re.compile(r"(!?)\[([^\]]*)\]\(([^)#:]+)(#[^)]*)?\)")


def _for_the_site(page: Path) -> str:
    def moved(link: re.Match[str]) -> str:
        """A link to a file that the site lacks becomes its text."""
        if (target := (page.parent / link[3]).resolve()) not in FILES:
            return link[2]
        path = posixpath.relpath(FILES[target], posixpath.dirname(FILES[page]) or ".")
        return f"{link[1]}[{link[2]}]({path}{link[4] or ''})"

    text = _LINK.sub(moved, page.read_text(encoding="utf-8"))
    return text.replace("<!-- reference -->", _reference())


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


def main(folder: str = "site") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for source, address in FILES.items():
            (copy := Path(scratch, "docs", address)).parent.mkdir(parents=True, exist_ok=True)
            is_page = source.suffix == ".md"
            copy.write_bytes(_for_the_site(source).encode() if is_page else source.read_bytes())
        shutil.copy(DOCS / "site" / "mkdocs.yml", scratch)
        shutil.copytree(ROOT / "src" / "macrodrift", Path(scratch, "src", "macrodrift"))
        subprocess.run(
            [sys.executable, "-m", "zensical", "build", "--strict"], cwd=scratch, check=True
        )
        shutil.copytree(Path(scratch, "site"), folder, dirs_exist_ok=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
