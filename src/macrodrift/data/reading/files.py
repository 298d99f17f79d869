"""From a file of any supported kind to its sheets: text, workbooks, JSON, Stata or Parquet."""

import codecs
import gzip
import io
import json
import re
import zlib
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

import numpy as np
import pandas as pd

from macrodrift.data.reading import cells
from macrodrift.data.reading.cells import SUPERSCRIPTS, Sheet, hashable, refuse_large, sheet_of
from macrodrift.data.reading.delimited import text_sheet
from macrodrift.errors import InputError

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_RUN = rb"[\x80-\xff]{4}|(?:[\x81-\xfe][\x40-\xfe]){4}"
_OTHER_SCRIPTS = [
    "cp932",
    "euc_jp",
    "gb18030",
    "cp950",
    "cp949",
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
]
_CALENDAR_WORDS = re.compile(
    r"(?i)\d[年月년월]|年[月度份]|日[期付]|時間|时间|날짜|시점|일자|연도|дата|период"
)
_DAMAGED = "it is a damaged workbook or archive."
_RAISED_TEXT = re.compile(r'(<vertAlign val="superscript" ?/>.{0,400}?<t(?: [^>]*)?>)([^<]*)')
_RAISE = str.maketrans("0123456789", SUPERSCRIPTS[:10])


def read_sheets(path: Path, wanted: str = "") -> list[Sheet]:
    """The kind of file is told from its content, since downloads are often misnamed.

    `wanted` is a name that the file should hold, which can settle its code page.
    """
    try:
        with path.open("rb") as file:
            refuse_large(path.stat().st_size)
            content = _within_limit(file)
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).") from None
    try:
        if content.startswith(_GZIP):
            content = _within_limit(gzip.GzipFile(fileobj=io.BytesIO(content)))
        if content.startswith(_ZIP) and not _is_workbook(archive := ZipFile(io.BytesIO(content))):
            return _members(archive, wanted)
        return _sheets(content, path.name, wanted)
    except (BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError):
        raise InputError(_DAMAGED) from None


def _within_limit(file: IO[bytes] | gzip.GzipFile) -> bytes:
    content = file.read(int(cells.LARGEST_MEGABYTES * 1e6) + 1)
    refuse_large(len(content))
    return content


def _is_workbook(archive: ZipFile) -> bool:
    return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def _members(archive: ZipFile, wanted: str) -> list[Sheet]:
    """Each table in an archive is a sheet, named after its file."""
    tables = r"(?!__MACOSX).*\.(csv|tsv|txt|dat|xlsx?|dta|parquet)"
    members = [m for m in archive.infolist() if re.fullmatch(tables, m.filename, re.IGNORECASE)]
    refuse_large(sum(member.file_size for member in members))
    return [
        replace(sheet, name=f"{PurePosixPath(member.filename).stem} {sheet.name}".strip())
        for member in members
        if member.file_size
        for sheet in _sheets(archive.read(member), member.filename, wanted)
    ]


def _sheets(content: bytes, name: str, wanted: str) -> list[Sheet]:
    if content.startswith((_ZIP, _XLS)):
        return _workbook(content)
    if content.startswith(b"<stata_dta>") or name.lower().endswith(".dta"):
        return [_stata(content)]
    if content.startswith(b"PAR1"):
        return [_parquet(content)]
    text, guess = _decoded(content, wanted)
    if not text.strip():
        raise InputError("it is empty.")
    if re.match(r"\s*<(!doctype|html|head|body|\?xml)", text, re.IGNORECASE):
        raise InputError("it is a web page or XML, not a table. The download may have failed.")
    sheet = _json(text) if re.match(r'\s*(\{|\[\s*\{)\s*"', text) else text_sheet(text)
    return [replace(sheet, guess=guess)]


def _decoded(content: bytes, wanted: str) -> tuple[str, str]:
    """The text, and its code page if that is in doubt."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        candidates = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["utf-16"]
    elif content[:200].count(0) > len(content[:200]) / 3:
        candidates = [
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        ]
    else:
        # Dates and digits are the same in every code page, so a wrong guess can only garble a name.
        candidates = ["utf-8", "guess", "cp1252", "latin-1"]
        # Fixed-width exports leave a NUL here and there. A binary file has other controls too.
        if b"\0" in content and not re.search(rb"[\x01-\x08]|\0{100}", content):
            content = content.replace(b"\0", b" ")
    for encoding in candidates:
        page, sure = _code_page(content, wanted) if encoding == "guess" else (encoding, True)
        try:
            text = content.decode(page)
        except UnicodeError:
            if encoding != "utf-8" or not (text := _mostly_utf8(content)):
                continue
        if "\0" not in text:
            return text.lstrip("\ufeff"), "" if sure else page
    raise InputError("it is not text, a workbook, Parquet or a Stata file.")


def _code_page(content: bytes, wanted: str) -> tuple[str, bool]:
    """And whether it is sure. A few short names fit many, so a word that is expected counts first."""
    from charset_normalizer import from_bytes

    lines = content[:100_000].splitlines(True)[:-1]
    sample = b"".join(line for line in lines if not line.isascii())
    texts = {page: sample.decode(page, "replace") for page in ("cp1252", *_OTHER_SCRIPTS)}
    asked = re.compile(max(re.findall(r"[^\0-\x7f]+", wanted), key=len, default="(?!)"), re.I)
    for words in (asked, _CALENDAR_WORDS):
        fits = [page for page, text in texts.items() if "\ufffd" not in text and words.search(text)]
        if len({texts[page] for page in fits}) == 1:
            return fits[0], True
    # Western European text has a letter beyond ASCII here and there. Other scripts have runs.
    if not re.search(_RUN, sample):
        return "cp1252", True
    found = list(from_bytes(sample, cp_isolation=_OTHER_SCRIPTS))
    sure = bool(found) and all(found[0].coherence > other.coherence + 0.2 for other in found[1:])
    return found[0].encoding if found else "cp1252", sure


def _mostly_utf8(content: bytes) -> str:
    """The text, if only a few stray bytes come from a Windows code page. Otherwise ""."""
    text = content.decode(errors="surrogateescape")
    strays = re.compile("[\udc80-\udcff]")
    start = text[:100_000]
    if 2 * len(strays.findall(start)) >= sum(not letter.isascii() for letter in start):
        return ""
    return strays.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)


def _json(text: str) -> Sheet:
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"its JSON is broken: {error}.") from None
    about, records = {}, content
    if isinstance(content, dict):  # FRED
        about, records = content, content.get("observations")
    elif len(content) == 2 and isinstance(content[1], list):  # The World Bank
        about, records = content
    if not (isinstance(records, list) and records and all(isinstance(r, dict) for r in records)):
        said = about.get("error_message", "")
        raise InputError(f"its JSON has no list of observations. {said}".strip())
    count = about.get("count", about.get("total"))
    if isinstance(count, int) and count > len(records):
        raise InputError(f"it holds only {len(records)} of the series' {count} observations.")
    records = [_flat(record) for record in records]
    header = list(dict.fromkeys(key for record in records for key in record))
    rows = ([record.get(key, "") for key in header] for record in records)
    return sheet_of("", enumerate([header, *rows]), ",")


def _flat(record: dict[str, Any]) -> dict[str, str]:
    pairs = []
    for key, value in record.items():
        nested = isinstance(value, dict)
        pairs += [(f"{key} {k}", v) for k, v in value.items()] if nested else [(key, value)]
    return {key: hashable(value) for key, value in pairs}


def _stata(content: bytes) -> Sheet:
    try:
        with pd.read_stata(io.BytesIO(content), iterator=True) as reader:
            table, titles = reader.read(), reader.variable_labels()
    except Exception as error:  # pandas raises many kinds on a damaged file.
        raise InputError(f"it is not a Stata file that can be read ({error}).") from None
    # A title over a blank would be taken to span both columns.
    return _frame_sheet(table, [titles.get(name) or name for name in table])


def _parquet(content: bytes) -> Sheet:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            'reading Parquet needs pyarrow: pip install "macrodrift[parquet]".'
        ) from None
    try:
        about = parquet.read_metadata(io.BytesIO(content))
        refuse_large(about.num_rows * about.num_columns * 2)
        # By itself, pyarrow takes pandas' periods for whole numbers.
        table = pd.read_parquet(io.BytesIO(content), engine="pyarrow")
    except (OSError, ValueError, TypeError, NotImplementedError) as error:
        raise InputError(f"it is not a Parquet file that can be read ({error}).") from None
    return _frame_sheet(
        table if isinstance(table.index, pd.RangeIndex) else table.reset_index(), []
    )


def _frame_sheet(table: pd.DataFrame, titles: list[str]) -> Sheet:
    # Single precision would turn 3.4 into 3.4000000953674316.
    for name in table.select_dtypes("float32"):
        table[name] = [float(str(value)) for value in table[name].to_numpy()]
    # The name of a week or of a fiscal quarter would not give its place in the calendar.
    for name in table.columns[table.dtypes.map(str).str.match(r"period\[(W|[QY]-(?!DEC))")]:
        table[name] = table[name].dt.start_time
    rows = table.astype(object).map(lambda cell: str(cell) if np.ndim(cell) else hashable(cell))
    return sheet_of("", enumerate([titles, list(table), *rows.to_numpy().tolist()], start=-1))


def _workbook(content: bytes) -> list[Sheet]:
    """Of Excel or OpenDocument."""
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
        raise InputError(_DAMAGED) from None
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
        parts[name] = _RAISED_TEXT.sub(
            lambda m: m[0] if "&" in m[2] else m[1] + m[2].translate(_RAISE), text
        ).encode()
    with ZipFile(packed := io.BytesIO(), "w") as rewritten:
        for name, part in parts.items():
            rewritten.writestr(name, part)
    return packed.getvalue()
