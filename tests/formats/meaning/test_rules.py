"""Each rule's example gets the verdict that it states, and another one without the rule."""

import pytest

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.meaning.evidence import RULES
from shapley_gui.formats.meaning.meanings import column_number
from shapley_gui.formats.meaning.verdict import interpret
from tests.formats.helpers import as_source


def in_short(meaning):
    words = [meaning.kind or "vertices", *map(column_number, meaning.ends[:2])]
    words += ["if"] * bool(meaning.answers) + ["anew"] * (meaning.within is not None)
    return " ".join(words)


def verdict_on(rows):
    """'edges 1 2', or for a question 'edges 1 2 or vertices?'; and the doubts that are told."""
    context = ReadContext(as_source(rows.replace(" / ", "\n") + "\n"))
    verdict = interpret(context, load_grids(context)[0])
    if verdict.is_clear:
        return in_short(verdict.meaning), []
    return " or ".join(map(in_short, verdict.plausible)) + "?", verdict.doubts


@pytest.mark.parametrize(
    ("kind", "rule"),
    [
        pytest.param(kind, rule, id=f"{kind or 'vertices'}: {rule.name}")
        for kind, rules in RULES.items()
        for rule in rules
    ],
)
def test_a_rule_decides_its_example(kind, rule, monkeypatch):
    rows, expected = rule.example.split(" => ")
    verdict, doubts = verdict_on(rows)
    assert verdict == expected
    monkeypatch.setitem(RULES, kind, [other for other in RULES[kind] if other is not rule])
    other_verdict, other_doubts = verdict_on(rows)
    assert other_verdict != verdict or (rule.asks and other_doubts != doubts)
