import numpy as np

from shapley_gui.drawing.colouring import colour_by_attribute


def classes_of(cells):
    found = colour_by_attribute("x", cells, np.ones(len(cells), bool))
    return found, [found.classes[at] for at in found.class_of]


def test_the_commonest_categories_get_colours_and_the_rest_share_one():
    _, classes = classes_of([*"xy", *"abcdefg" * 2, " a ", ""])
    assert [each.name for each in classes] == ["2 others"] * 2 + [*"abcdefg" * 2, "a", "not given"]
    assert len({each.category for each in classes[2:9]}) == 7


def test_case_and_spacing_make_no_new_category():
    _, classes = classes_of(["Courier", "boss", "courier", "COURIER ", "top  man", "Top man"])
    assert [each.category for each in classes] == [0, 1, 0, 0, 2, 2]
    assert classes[2].name == "Courier"


def test_a_change_of_counts_swaps_no_colours():
    assert classes_of([*"abb"])[0].classes == classes_of([*"aba"])[0].classes


def test_many_numbers_get_a_ramp_even_beside_a_stray_text():
    found, classes = classes_of([*map(str, range(1600, 1700, 9)), "unknown"])
    assert found.ends == (1600, 1699)
    assert [each.share for each in classes] == [step / 11 for step in range(12)] + [None]


def test_a_few_numbers_are_listed_in_their_order():
    found, _ = classes_of(["10", "2", "1", "2"])
    assert [(each.name, each.share) for each in found.classes] == [("1", 0), ("2", 0.5), ("10", 1)]


def test_an_alias_adds_no_category():
    found = colour_by_attribute("x", ["a", "b"], np.array([True, False]))
    assert [each.name for each in found.classes] == ["a"]
