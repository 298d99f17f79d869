import pytest

from macrodrift.errors import InputError
from macrodrift.locations import SOURCE
from macrodrift.pipeline.declarations import papers, read_declaration


def test_every_paper_is_declared_in_the_released_order():
    packages = (SOURCE / "macrodrift" / "papers").glob("*/__init__.py")
    assert set(papers()) == {path.parent.name for path in packages}
    assert list(papers())[:5] == ["sw98", "pw05", "mc05", "esw04", "z01"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: A\norder: 1\nquestoin: Why?", "Did you mean question"),
        ("name: A", "needs a `name`"),
        ("name: [", "Cannot read"),
    ],
)
def test_a_bad_declaration_is_refused(tmp_path, text, message):
    (tmp_path / "paper.yaml").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        read_declaration(tmp_path / "paper.yaml")
