"""Reading dated series from files as publishers and spreadsheets write them.

The stages, in order:

cells    files.py, with delimited.py, turns a file into sheets
blocks   axes.py and across.py find dates down and across, and layout.py decides between them;
         it and blocks.py cut the sheet into tables
labels   down.py and across.py list each table's series, and lookup.py finds the one asked for
periods  dates.py reads one cell and calendar.py a whole axis
values   numbers.py reads them, and frequency.py chooses or aggregates

series.py runs them. Only the series asked for goes through the last two.
"""
