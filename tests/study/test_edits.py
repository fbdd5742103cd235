import pytest

from shapley_gui.errors import ShapleyError
from shapley_gui.network import Network
from shapley_gui.study.edits.record_edits import with_record
from shapley_gui.study.edits.typed_numbers import pasted_column, typed_number, typed_strength
from shapley_gui.study.files.examples import EXAMPLES
from shapley_gui.study.scenario import Scenario

PATH = Scenario.of(Network.numbered(3, [(0, 1), (1, 2)]))


def test_restoring_a_vertex_does_not_restore_a_tie_that_was_removed_by_itself():
    edited = PATH.removing(ties=[0]).removing([1])
    assert edited.active.ties.tolist() == []
    assert edited.restoring([1]).active.ties.tolist() == [[1, 2]]


def test_adding_a_removed_tie_restores_it():
    edited = with_record(PATH.removing(ties=[0]), 1, 0, 4.0)
    assert edited.structure_digest == PATH.structure_digest
    assert edited.network.strengths.tolist() == [4, 1]
    assert PATH.network.strengths.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("ends", "cause"), [((0, 0), "different"), ((1, 0), "already"), ((0, 2), "removed")]
)
def test_an_impossible_tie_is_refused(ends, cause):
    with pytest.raises(ShapleyError, match=cause):
        with_record(PATH.removing([2]), *ends)


def test_pasting_follows_a_spreadsheet():
    assert pasted_column("2\r\n", [5, 7], [5, 6, 7], typed_number) == {5: 2, 7: 2}
    assert pasted_column("1,5\r\n-3\r\n", [5], [5, 6, 7], typed_number) == {5: 1.5, 6: -3}
    assert pasted_column("1\n2", [5, 7], [5, 6, 7], typed_number) == {5: 1, 7: 2}


@pytest.mark.parametrize(
    ("text", "cause"), [("1\n\n2", "line 2"), ("1\n0", "above 0"), ("1\n2\n3\n4", "4 rows")]
)
def test_a_bad_paste_is_refused_whole(text, cause):
    with pytest.raises(ShapleyError, match=cause):
        pasted_column(text, [5], [5, 6, 7], typed_strength)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_an_example_has_its_stated_size_and_its_credit(example):
    study = example.study()
    assert example.summary.startswith(f"{study.network.size} ")
    assert study.notices[0].text.startswith(("Data:", "This example is invented"))


def test_a_figure_that_could_be_thousands_needs_the_usual_decimal_mark():
    assert (
        typed_number("1.200", ".") == typed_number("1,200", ",") == typed_number("1,2", ".") == 1.2
    )
    for text, mark in (("1,200", "."), ("1.200", ",")):
        with pytest.raises(ShapleyError, match="Write 1200 or"):
            typed_number(text, mark)
