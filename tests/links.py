import re
from urllib.parse import unquote


def broken_links(folder):
    """The links and images of a folder's pages that lead nowhere, or out of the folder."""
    pages = {path.resolve(): path.read_text(encoding="utf-8") for path in folder.rglob("*.html")}
    broken = []
    for path, text in pages.items():
        for link in set(re.findall(r'<[^<>]* (?:href|src)="([^"]*)"', text)) - {"data:,"}:
            name, _, anchor = unquote(link).partition("#")
            target = (path.parent / name).resolve() if name else path
            inside = target.is_file() and target.is_relative_to(folder.resolve())
            if not inside or (anchor and f'id="{anchor}"' not in pages[target]):
                broken.append((path.name, link))
    return broken
