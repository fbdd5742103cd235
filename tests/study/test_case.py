from dataclasses import replace

import pytest

from shapley_gui.errors import InputError, ShapleyError
from shapley_gui.formats.options import GUESS_ALL, Repeats
from shapley_gui.formats.source import Source
from shapley_gui.progress import SILENT
from shapley_gui.records import Certainty
from shapley_gui.study.edits.merging import OTHER_NAMES, merge
from shapley_gui.study.files.people_table import with_vertex_table, without_vertex_table
from tests.samples import CALLS, added, marked, opened, ties_by_name

STRONG = "Source,Target,Weight\nAda,Bo,1\nAda,Cy,5\nAl,Cy,7\nAl,Di,2\nAda,Al,9\n"


def pajek(*names):
    people = "".join(f'{number} "{name}"\n' for number, name in enumerate(names, 1))
    return f"*Vertices {len(names)}\n{people}*Edges\n1 2\n"


def test_a_merger_says_what_became_of_weights_ties_and_attributes():
    scenario = opened(STRONG).scenario.with_weights({3: 4})
    scenario = scenario.with_attribute("Role", {0: "boss", 3: "driver"}).with_attribute(
        "Age", {3: "40"}
    )
    merger = merge(scenario, [0, 3], 0, 4)
    assert ties_by_name(merger.scenario) == {"Ada-Bo": 1, "Ada-Cy": 7, "Ada-Di": 2}
    attributes = {name: texts[0] for name, texts in merger.scenario.network.attributes.items()}
    assert attributes == {"Role": "boss; driver", "Age": "40", OTHER_NAMES: "Al"}
    assert merger.account == (
        "Merged Al into Ada, who has the weight 4 (was 1 and 4). Their 4 ties to others became 3, "
        "and a tie's strength is the largest strength among its records. Left out 1 tie between "
        "them. They differ in Role: every value is kept."
    )
    again = merger.scenario.splitting([0])
    assert ties_by_name(again) == ties_by_name(scenario)
    assert again.network.attributes == scenario.network.attributes
    assert again.network.weights.tolist() == scenario.network.weights.tolist()


@pytest.mark.parametrize(("rule", "merged"), [(Repeats.LARGEST, 20), (Repeats.SUM, 27)])
def test_a_typed_strength_outlasts_merging_and_splitting(rule, merged):
    case = opened(STRONG, repeats=rule).scenario
    case = case.with_strengths({case.find_tie(0, 2): 20})
    together = case.merging([[0, 3]])
    assert ties_by_name(together)["Ada-Cy"] == merged
    assert ties_by_name(together.splitting([0])) == ties_by_name(case)
    typed = together.with_strengths({together.find_tie(0, 2): 3, together.find_tie(0, 4): 4})
    assert ties_by_name(typed) == {"Ada-Bo": 1, "Ada-Cy": 3, "Ada-Di": 4}
    apart = ties_by_name(typed.splitting([0]))
    assert (apart["Ada-Cy"], apart["Al-Cy"], apart["Al-Di"]) == (5, 7, 4)
    more = added(replace(opened(STRONG), scenario=typed), "From,To,Weight\nAda,Di,50\n")
    assert ties_by_name(more.scenario)["Ada-Di"] == 4


@pytest.mark.parametrize(
    ("marks", "expected"),
    [
        ((Certainty.CERTAIN, Certainty.DOUBTFUL), Certainty.CERTAIN),
        ((None, Certainty.DOUBTFUL), None),
        ((Certainty.DOUBTFUL, Certainty.DOUBTFUL), Certainty.DOUBTFUL),
    ],
)
def test_a_merged_tie_is_as_certain_as_its_best_record(marks, expected):
    case = opened(STRONG).scenario
    for person, mark in zip((0, 3), marks, strict=True):
        case = marked(case, [case.find_tie(person, 2)], mark)
    merged = case.merging([[0, 3]])
    assert merged.certainty.get(merged.find_tie(0, 2)) == expected


def test_a_second_file_adds_up_and_knows_a_telephone_in_another_spelling():
    study = opened("Caller,Called\n07700 900100,07700 900101\n", repeats=Repeats.COUNT)
    study = added(study, "Caller,Called\n+447700900101,00447700900100\n")
    assert ties_by_name(study.scenario) == {"07700 900100-07700 900101": 2}


def test_a_merger_keeps_the_records_of_moved_ties():
    scenario = merge(opened(CALLS).scenario, [1, 3], 3, 1).scenario
    assert scenario.tie_text("Type", scenario.find_tie(2, 3)) == "call; meeting"
    assert scenario.tie_text("Date", scenario.find_tie(0, 3)) == "2003-01-05; 2004-02-01"


def test_a_second_file_finds_people_by_any_spelling_and_by_an_alias():
    study = opened(STRONG)
    merged = merge(study.scenario, [0, 3], 0, 1).scenario.removing(ties=[0])
    text = "From,To,Weight\nAL,cy,3\nAl,Ada,1\nDi,Eve,4\nAl,Di,6\nAda,Bo,1\n"
    study = added(replace(study, scenario=merged), text)
    assert ties_by_name(study.scenario) == {"Ada-Cy": 7, "Ada-Di": 6, "Di-Eve": 4}
    assert study.notices[0].text == (
        "more.csv added 5 records, which gave 1 new tie and 1 new name (Eve). "
        "Left out as removed: 1 tie."
    )


def test_two_files_that_both_count_from_one_do_not_mix_people_up():
    study = added(opened(pajek("Ada", "Bo"), "a.net"), pajek("Cy", "Ada"), "b.net")
    assert set(ties_by_name(study.scenario)) == {"Ada-Bo", "Ada-Cy"}
    assert len(set(study.network.ids)) == 3


def test_a_name_that_two_people_share_is_not_guessed():
    study = opened(pajek("Ada", "Bo", "Bo"), "a.net")
    with pytest.raises(InputError, match=r"more\.csv.*“Bo” could be any of 2"):
        added(study, "Source,Target\nBo,Cy\n")


def test_a_file_without_strengths_leaves_them_alone():
    study = added(opened("Source,Target,Weight\nAda,Bo,0.5\n"), "Source,Target\nBo,Ada\n")
    assert ties_by_name(study.scenario) == {"Ada-Bo": 0.5}


@pytest.mark.parametrize(("name", "cause"), [(" ", "Type a name"), ("ada ", "already")])
def test_a_name_must_tell_a_person_apart(name, cause):
    scenario = opened(STRONG).scenario
    for edit in (lambda: scenario.with_person(name), lambda: scenario.renaming(1, name)):
        with pytest.raises(ShapleyError, match=cause):
            edit()


def test_taking_a_vertex_table_back_keeps_what_was_edited_since():
    table = Source.from_text("people.csv", "Id,Label,Weight,Role\nAda,A.,3,x\nBo,B.,4,y\n")
    study = with_vertex_table(opened(STRONG), table, GUESS_ALL, SILENT)
    scenario = (
        study.scenario.with_person("Eve", 8).renaming(1, "Bob").with_attribute("Age", {0: "9"})
    )
    network = without_vertex_table(replace(study, scenario=scenario)).network
    assert network.labels == ("Ada", "Bob", "Cy", "Al", "Di", "Eve")
    assert network.weights.tolist() == [1, 1, 1, 1, 1, 8]
    assert list(network.attributes) == ["Age"]


def test_a_row_for_an_alias_is_about_the_merged_person():
    study = opened(STRONG)
    study = replace(study, scenario=merge(study.scenario, [0, 3], 0, 1).scenario)
    table = Source.from_text("people.csv", "Id,Weight,Role\nAl,0.5,boss\nDi,2,cook\nBo,3,x\n")
    study = with_vertex_table(study, table, GUESS_ALL, SILENT)
    listed = study.network.induced(study.scenario.listed.nonzero()[0])
    assert listed.weights.tolist() == [0.5, 3, 1, 2]
    assert listed.attributes["Role"] == ("boss", "x", "", "cook")
    assert "3 of 4 weights" in study.notices[0].text
