import subprocess
import sys

PROGRAM = """
import os
from macrodrift import InputError
from macrodrift.analysis.parallel import side_by_side

def refuse():
    raise InputError("the cause")

assert side_by_side([lambda n=n: n * n for n in range(5)]) == [0, 1, 4, 9, 16]
try:
    side_by_side([os.getpid, refuse])
except InputError as error:
    print(error)
"""


def test_jobs_come_back_in_order_and_a_refusal_keeps_its_words():
    # A test runner has threads, beside which the jobs would simply run in turn.
    assert (
        subprocess.check_output([sys.executable, "-c", PROGRAM], text=True).strip() == "the cause"
    )
