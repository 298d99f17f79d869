import re

import pytest

from macrodrift.pipeline.declarations import papers


def own_names(text):
    assigned = re.findall(r"^\s*([A-Z]\w*(?:, [A-Z]\w*)*) = ", text, re.MULTILINE)
    return {*", ".join(assigned).split(", "), *re.findall(r"^\s*rule (\w+):", text, re.MULTILINE)}


@pytest.mark.parametrize("paper", papers().values(), ids=papers())
def test_no_rule_file_uses_another_papers_names_or_files(paper):
    text = re.sub("#.*", "", paper.rules.read_text(encoding="utf-8"))
    assert f"{paper.id}_findings" in own_names(text)
    for other in papers().values():
        if other is not paper:
            theirs = own_names(other.rules.read_text(encoding="utf-8")) | {other.id}
            assert not theirs & set(re.findall(r"\w+", text))
