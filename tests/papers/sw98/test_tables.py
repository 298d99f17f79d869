import pandas as pd

from macrodrift.papers.sw98.tables import calibration


def test_only_the_papers_own_distribution_is_labelled_with_its_length():
    studies = pd.DataFrame({"distribution": ["sample", "paper"], "covered": [0.9, 0.8]}).assign(
        regressors=1, ar=0, below=0.5, open=0.1, **{"lambda": 5}
    )
    assert calibration(studies).set_index("column")["value"].to_dict() == {
        "below": 0.5,
        "covered": 0.9,
        "open above": 0.1,
        "T = 500: below": 0.5,
        "T = 500: covered": 0.8,
    }
