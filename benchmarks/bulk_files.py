"""Time and memory for one series from invented 40 MB bulk files. Needs Linux."""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path

YEARS = range(1960, 2024)
MONTHS = [f"{year}-{month:02}" for year in range(2021, 2024) for month in range(1, 13)]


def world_bank() -> Iterator[str]:
    yield "Country Name,Country Code,Indicator Name,Indicator Code," + ",".join(map(str, YEARS))
    for n in count():
        values = (f"{random.gauss(0, 1500):.13g}" * (random.random() < 0.6) for _ in YEARS)
        yield f"Land {n // 250},L{n // 250},Measure {n % 250},M{n % 250}," + ",".join(values)


def eurostat_across() -> Iterator[str]:
    yield "freq,geo,coicop\\TIME_PERIOD\t" + "\t".join(MONTHS)
    for n in count():
        values = (random.choice((": ", f"{random.uniform(0, 2500):.1f} ")) for _ in MONTHS)
        yield f"M,L{n // 250},M{n % 250}\t" + "\t".join(values)


def eurostat_long() -> Iterator[str]:
    yield "DATAFLOW,LAST UPDATE,freq,geo,coicop,TIME_PERIOD,OBS_VALUE,OBS_FLAG"
    for n in count():
        start = f"ESTAT:X(1.0),17/01/24 11:00:00,M,L{n // 250},M{n % 250}"
        yield from (f"{start},{month},{random.uniform(0, 200):.2f}," for month in MONTHS)


def main() -> None:
    random.seed(0)
    for lines in (world_bank, eurostat_across, eurostat_long):
        with tempfile.TemporaryDirectory() as folder:
            with (path := Path(folder, "bulk.csv")).open("w") as file:
                size, source = 0, lines()
                while size < 40e6:
                    size += file.write(f"{next(source)}\n")
            command = [sys.executable, "-m", "macrodrift", "read", str(path), "--column", "L7.M9"]
            _, status, used = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        if status:
            sys.exit(f"{lines.__name__} could not be read.")
        seconds = used.ru_utime + used.ru_stime
        print(f"{lines.__name__}: {seconds:.1f} s of processor time, {used.ru_maxrss / 1e3:.0f} MB")


if __name__ == "__main__":
    main()
