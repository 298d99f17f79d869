"""What every declared claim and erratum must show, whichever paper it belongs to."""

import ast
import inspect

import pytest
from claim_cases import PAPERS, cases, declared, modules

every_claim = pytest.mark.parametrize(
    ("paper", "claim"),
    [pytest.param(p, claim, id=f"{p}.{claim.id}") for p in PAPERS for claim in declared(p)],
)


def nodes(kind, *sources):
    trees = (ast.parse(inspect.getsource(source)) for source in sources)
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, kind)]


@every_claim
def test_it_holds_on_one_input_and_each_check_fails_on_another(paper, claim):
    assert claim.rule in cases(paper), f"Add a Case to tests/papers/{paper}/cases.py."
    case = cases(paper)[claim.rule]
    good = claim(**case.holds)
    if claim.untestable:
        assert (good.outcome, good.evidence.startswith(claim.untestable)) == ("cannot-judge", True)
        return
    assert good.outcome == "holds", good.evidence
    never_failed = dict(enumerate(check.sentence for check in good.checks))
    for arguments in case.fails:
        bad = claim(**arguments)
        assert bad.outcome == "fails", bad.evidence
        for position, check in enumerate(bad.checks):
            if not check.passes:
                never_failed.pop(position, None)
    assert not never_failed


@pytest.mark.parametrize("paper", PAPERS)
def test_every_declared_claim_is_judged_and_has_its_own_id(paper):
    calls = nodes(ast.Call, *modules(paper))
    called = {ast.unparse(call.func).rpartition(".")[2] for call in calls}
    ids = [(claim.id, claim.mistake is None) for claim in declared(paper)]
    assert {id for id, _ in ids} <= called
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("paper", PAPERS)
def test_numbers_go_through_the_formatters_that_refuse_a_missing_value(paper):
    own = {inspect.getmodule(claim.rule) for claim in declared(paper)}
    own |= {module for module in modules(paper) if own and module.__name__.endswith(".findings")}
    assert not [ast.unparse(node) for node in nodes(ast.FormattedValue, *own) if node.format_spec]
