"""The README's picture of the report."""

import io
import shutil
import subprocess
from pathlib import Path

from PIL import Image, ImageOps

from macrodrift.locations import PROJECT

PICTURE = PROJECT / "docs" / "report.png"
# Enough to read on a screen, and few enough colours for a small file.
_DOTS_PER_INCH, _COLOURS = 100, 32
_MARGIN = 24


def _page(pdf: Path, number: int) -> Image.Image:
    pages = ["-f", str(number), "-l", str(number)]
    command = ["pdftoppm", "-r", str(_DOTS_PER_INCH), *pages, str(pdf)]
    drawn = subprocess.run(command, capture_output=True, check=True).stdout
    page = Image.open(io.BytesIO(drawn))
    return ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), _MARGIN, "white")


def first_pages(pdf: Path) -> bytes | None:
    """The first two side by side, as PNG. None without the PDF or the program that draws it."""
    if not (pdf.is_file() and shutil.which("pdftoppm")):
        return None
    left, right = _page(pdf, 1), _page(pdf, 2)
    spread = Image.new("RGB", (left.width + right.width, max(left.height, right.height)), "white")
    spread.paste(left)
    spread.paste(right, (left.width, 0))
    file = io.BytesIO()
    spread.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(file, "PNG", optimize=True)
    return file.getvalue()
