import pytest

from shapley_gui.errors import ShapleyError
from shapley_gui.study.scope.filtering import find_matches, near_query, suggestions
from tests.samples import CALLS, opened

CASE = opened(CALLS).scenario
for name, texts in {
    "Gender": ["female", "male", "", "Male", "female"],
    "Age": ["30", "3", "41.5", "", "300"],
    "Home town": ["Málaga", "Alba: north", "", "", ""],
    "2003_1": ["1", "", "", "", ""],
    "2003_2": ["", "2", "", "", ""],
}.items():
    CASE = CASE.with_attribute(name, dict(enumerate(texts)))


def found(query, scenario=CASE):
    matches, network = find_matches(scenario, query), scenario.network
    if matches.is_about_ties:
        return [
            "".join(network.labels[end][0] for end in tie) for tie in network.ties[matches.ties]
        ]
    return [label for label, is_in in zip(network.labels, matches.vertices, strict=True) if is_in]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("D", ["Ada", "Di", "Ed"]),
        ("malaga", ["Ada"]),
        ("male", ["Bo", "Di"]),
        ("gender: male", ["Bo", "Di"]),
        ("GENDER :fem", ["Ada", "Ed"]),
        ("gender:", ["Ada", "Bo", "Di", "Ed"]),
        ("age: 3", ["Bo"]),
        ("age: 41,5", ["Cy"]),
        ("age: >30", ["Cy", "Ed"]),
        ("age: 3..30", ["Ada", "Bo"]),
        ("gender: female, age: <=30", ["Ada"]),
        ("d gender: male", ["Di"]),
        ('home town: "alba: north"', ["Bo"]),
        ('home town: "alba"', []),
        ("2003:", ["Ada", "Bo"]),
        ("2003_2: *", ["Bo"]),
        ("near: Di", ["Cy", "Di", "Ed"]),
        ("meeting", ["AB", "CD"]),
        ("type: call", ["AB", "AC", "BC"]),
        ("type: meeting | letter", ["AB", "CD", "DE"]),
        ("date: 2003", ["AB", "BC", "CD"]),
        ("date: 2003-06..2003-12", ["BC", "CD"]),
        ("date: <=2003", ["AB", "BC", "CD"]),
        ("date: >2003", ["AB", "AC", "DE"]),
        # Ada and Bo met in 2004 and spoke in 2003: neither row is a meeting in 2003.
        ("type: meeting date: 2003", ["CD"]),
        ("type: call gender: *", ["AB"]),
        ("type: not call", ["AB", "CD", "DE"]),
        ("type: <>call | meeting", ["DE"]),
        ("-gender: male", ["Ada", "Cy", "Ed"]),
        ("(", []),
    ],
)
def test_a_query_finds(query, expected):
    assert found(query) == expected


def test_an_unknown_column_is_named_with_those_that_exist():
    with pytest.raises(ShapleyError, match=r"“rank”.*Gender.*Date"):
        find_matches(CASE, "rank: 3")


@pytest.mark.parametrize("name", ['The "Boss" | age: 3', "Fox, George", "30", ">x..y"])
def test_a_neighbourhood_is_found_whatever_the_name(name):
    scenario = CASE.renaming(4, name)
    assert found(near_query(scenario, 4), scenario) == ["Di", name]


def test_dates_that_a_period_cannot_read_are_counted():
    scenario = CASE.with_attribute("Seen", {0: "14/03/2003", 1: "2003-02-01", 2: "once"})
    assert found("seen: 2003-01..2003-06", scenario) == ["Ada", "Bo"]
    assert find_matches(scenario, "seen: 2003..2004").everywhere.uncompared == {
        "Seen": (3, ["once"])
    }


def test_each_suggestion_finds_just_those_who_have_its_value():
    values = ["guilty", "not guilty", "<18", 'a "b" | c', "1..2"]
    scenario = CASE.with_attribute("Verdict", dict(enumerate(values)))
    offered = [each for each in suggestions(scenario) if each.startswith("Verdict")]
    assert sorted(found(each, scenario) for each in offered) == [
        [each] for each in CASE.people.labels
    ]
    assert (found("Verdict: guilty", scenario), found("Verdict: <18", scenario)) == (
        ["Ada"],
        ["Cy"],
    )


def test_a_zero_is_no_value_and_a_whole_name_is_one_person():
    scenario = CASE.with_attribute("Kin", {0: "0", 1: "1"}).renaming(0, "Ed Senior")
    assert (found("kin:", scenario), found("near: ed", scenario)) == (["Bo"], ["Di", "Ed"])
