"""Draw the gap and mean growth of every economy in the OECD's file, for docs/output-gap.md.

python benchmarks/real_economies.py OECD_GDP_2024.csv GDPPOT.csv FOLDER_FOR_PICTURES

The first file is in data/sources.yaml. The second is the Congressional Budget Office's potential output.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from publish import hardware, publish
from timing import duration, timed

import macrodrift as md
from macrodrift.report.docs import markdown_table


def against_cbo(potential: Path) -> str:
    level = 100 * np.log(md.datasets.load("us_gdp"))
    found, theirs = md.output_gap(level), level - 100 * np.log(md.read_series(potential))
    gaps = found.by_method.assign(real_time=found.real_time["gap"]).loc["1960":"2019"]
    table = markdown_table(
        ["Gap", *(f"`{name}`" for name in gaps)],
        [["Correlation with CBO's, 1960–2019", *(f"{r:.2f}" for r in gaps.corrwith(theirs))]],
    )
    path, both = (
        duration(timed(work)[0])
        for work in (
            lambda: md.output_gap(level.iloc[-300:]).path,
            lambda: md.output_gap(level.iloc[-300:]).plot(),
        )
    )
    times = f"At 300 quarters a warm `path` takes {path}, and {both} with `real_time` and the plot."
    return f"{table}\n\n{times}"


def oecd(file: Path, pictures: Path) -> str:
    rows = pd.read_csv(file)
    rows.index = pd.PeriodIndex(rows["quarter"].str.replace("-", ""), freq="Q")
    shares, biases = [], []
    for name, gdp in rows.groupby("country")["gdp"]:
        level = 100 * np.log(gdp.dropna())
        found, growth = md.output_gap(level), 4 * level.diff()
        found.plot().savefig(pictures / f"{name} gap.png")
        md.diagnose(growth).plot().savefig(pictures / f"{name} growth.png")
        biases.append(md.diagnose(growth["1995":]).path["const"].mean() - growth["1995":].mean())
        slump = level["2008":"2009"]
        if (falls := slump.cummax() - slump).max() > 3:
            ends = [slump[: falls.idxmax()].idxmax(), falls.idxmax()]
            shares.append(-np.diff(found.path["gap"][ends]).item() / falls.max())
    return (
        f"In the {len(shares)} economies and groups whose output fell by over 3% in 2008–09, the gap takes "
        f"{np.median(shares):.0%} of the fall at the median, and {min(shares):.0%} at the least. Over all "
        f"{len(biases)} since 1995, the path of `diagnose` differs from average growth by at most "
        f"{np.abs(biases).max():.2f} points a year."
    )


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    file, potential, pictures = map(Path, sys.argv[1:])
    pictures.mkdir(parents=True, exist_ok=True)
    block = f"{against_cbo(potential)} {hardware()}\n\n{oecd(file, pictures)}"
    publish("output-gap.md", "real_economies", block)


if __name__ == "__main__":
    main()
