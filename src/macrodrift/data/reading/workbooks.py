"""The sheets of an Excel or OpenDocument workbook."""

import io
import re
from zipfile import ZipFile

from macrodrift.data.reading.cells import SUPERSCRIPTS, Sheet, hashable, refuse_large, sheet_of
from macrodrift.errors import InputError

DAMAGED = "it is a damaged workbook or archive."
_RAISED_TEXT = re.compile(r'(<vertAlign val="superscript" ?/>.{0,400}?<t(?: [^>]*)?>)([^<]*)')
_RAISE = str.maketrans("0123456789", SUPERSCRIPTS[:10])


def workbook_sheets(content: bytes) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    if content.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(content))
        refuse_large(sum(part.file_size for part in archive.infolist()) // 5)
        content = _with_superscripts(archive) or content
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except CalamineError:
        raise InputError(DAMAGED) from None
    return [
        sheet_of(name, enumerate(([*map(hashable, row)] for row in rows), start=1))
        for name, rows in sheets.items()
    ]


def _with_superscripts(archive: ZipFile) -> bytes | None:
    """A footnote's digit that is raised only by its format would be read as part of the number."""
    parts = {name: archive.read(name) for name in archive.namelist()}
    raised = [n for n, part in parts.items() if b'"superscript"' in part and "styles" not in n]
    if not raised:
        return None
    for name in raised:
        text = parts[name].decode(errors="replace")
        parts[name] = _RAISED_TEXT.sub(lambda m: m[1] + _raised(m[2]), text).encode()
    with ZipFile(packed := io.BytesIO(), "w") as rewritten:
        for name, part in parts.items():
            rewritten.writestr(name, part)
    return packed.getvalue()


def _raised(text: str) -> str:
    return text if "&" in text else text.translate(_RAISE)
