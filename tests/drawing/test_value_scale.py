import pytest

from shapley_gui.drawing.value_scale import ValueScale


@pytest.mark.parametrize(
    ("lowest", "highest", "examples"),
    [
        (-0.6, 7.9, [-0.6, 3, 7.9]),
        (9.96, 20.2, [9.96, 14, 20.2]),
        (101, 106, [101, 103, 106]),
        (2, 2, [2]),
    ],
)
def test_the_legends_middle_value_is_round_and_apart_from_both_ends(lowest, highest, examples):
    assert ValueScale(lowest, highest).examples().tolist() == examples
