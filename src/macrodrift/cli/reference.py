"""`macrodrift reference`: the one way to write results/reference."""

from argparse import Namespace
from pathlib import Path

from macrodrift.cli.replicate import snakemake
from macrodrift.data.storage import read_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import PROJECT, REFERENCE
from macrodrift.pipeline.config import edition_folder, load
from macrodrift.report.docs import PAGES, generated_blocks, with_blocks
from macrodrift.report.picture import PICTURE, first_pages

FILES = ("scorecard.csv", "claims.csv", "errata.csv", "manifest.json")


def run(options: Namespace) -> int:
    if Path.cwd().resolve() != PROJECT:
        raise InputError("Run this at the top of a checkout of macrodrift.")
    config = load()
    if status := snakemake(config, options.cores, [])[0]:
        return status
    folder = Path(edition_folder(config))
    data = read_json(folder / "manifest.json")["data"]
    if stand_ins := [name for name, origin in data.items() if origin["stand_in"]]:
        raise InputError(
            f"The reference needs the real files; {', '.join(stand_ins)} fell back on other data."
        )
    for name in FILES:
        write_whole(REFERENCE / name, (folder / name).read_bytes())
    blocks = generated_blocks()
    for page in PAGES:
        write_whole(page, with_blocks(page, blocks))
    print("Wrote results/reference, and the generated parts of the README and the docs.")
    if picture := first_pages(folder / "report" / "report.pdf"):
        write_whole(PICTURE, picture)
    else:
        print("The README's picture of the report stays as it was: it needs TeX and pdftoppm.")
    return 0
