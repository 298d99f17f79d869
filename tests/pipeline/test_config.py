import pytest

from macrodrift.errors import InputError
from macrodrift.pipeline.config import load, paper_settings


@pytest.mark.parametrize(
    ("override", "message"),
    [
        (
            {"paper": {"pw05": {"brake_date": "1973Q1"}}},
            "'paper.pw05.brake_date'. Did you mean break_date",
        ),
        ({"paper": {"sw98": {"end": "last year"}}}, "paper.sw98.end is wrong"),
        ({"counts": {"sw98_tables": 0}}, "counts.sw98_tables is wrong"),
        ({"quick_counts": {"z01_draws": 99}}, "less than the minimum of 100"),
        ({"counts": {"pw05_starts": 1}}, "less than the minimum of 2"),
        ({"updated": {"pw05": {"break_date": "1973"}}}, "not a quarter"),
        ({"updated": {"mc05": {"growth": {"ar": 0}}}}, "updated.mc05.growth.ar is wrong"),
        ({"paper": {"mc05": {"horizons": []}}}, "paper.mc05.horizons is wrong"),
        ({"paper": {"z01": {"currency": 5}}}, "not of type 'string'"),
        ({"format": 2}, "format is wrong"),
    ],
)
def test_the_config_is_checked_at_every_depth(override, message):
    with pytest.raises(InputError, match=message):
        load(override)


def test_the_updated_edition_runs_to_the_last_date_though_a_paper_forgot_to_say_so():
    own = {"start": "1950", "end": "1990", "part": {"end": "1980"}}
    config = {"edition": "updated", "paper": {"toy": own}, "updated": {}, "omit": {"updated": None}}
    expected = {"start": "1950", "end": None, "part": {"end": None}, "omit": None}
    assert paper_settings(config, "toy") == expected
