"""Lists of neighbours, of every pair and of those present. A slash ends a row."""

import pytest

from shapley_gui.formats.options import TableKind, TwoModeSide
from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import UnclearTable, read_network
from shapley_gui.formats.vertex_table import attach_vertex_table
from tests.formats.helpers import as_source, read, refusal, said, sketch

STAR = "Ada-Bo Ada-Cy Cy-Di"
MEETINGS = "Ada-Bo Ada-Cy Bo-Cy Bo-Di"
SURVEY = "From,To,{}/Ada,Bo,{y}/Ada,Cy,{y}/Ada,Di,{n}/Bo,Cy,{n}/Bo,Di,{n}/Cy,Di,{y}"


def lines(rows):
    return rows.replace("/", "\n") + "\n"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Name,Friend 1,Friend 2/Ada,Bo,Cy/Bo,Ada,/Cy,Di,Ada/Ed,,", f"{STAR} Ed"),
        ("Name,Friend 1,Friend 2/Ada,Bo,Cy/Bo,NA,NA/Cy,Di,-", STAR),
        ("Name,Friends/Ada,Bo,Cy/Bo,Ada/Cy,Di,Ada/Di", STAR),
        ("Ego,Alter 1,Alter 2/Ada,Xi,Yo/Bo,Xi,", "Ada-Xi Ada-Yo Bo-Xi"),
        ("Ada: Bo, Cy/Bo: Ada/Cy: Di, Ada/Di:", STAR),
        ("1 2 3 4/2 3/3 4 5", "1-2 1-3 1-4 2-3 3-4 3-5"),
        ("1,2,3,0/2,1,0,0/3,1,4,5/4,3,0,0/5,3,6,0/6,5,0,0", "1-2 1-3 3-4 3-5 5-6"),
        ("Name,Contacts/Ada,Bo; Cy/Cy,Di", STAR),
        ("Contacts,Name/Bo; Cy,Ada/Ada,Bo/Di; Ada,Cy", STAR),
        ("Friend 2,Friend 1,Name/Cy,Bo,Ada/,Ada,Bo/Ada,Di,Cy", STAR),
        ("Name;Contacts/Ada;Bo and Cy/Bo;none/Cy;Ada, Di and Ada/Di;-", STAR),
        ("Name;Contacts/Ada;['Bo', 'Cy']/Bo;[]/Cy;['Di']", STAR),
        ("id,contacts/1,2 3/2,1 3 4/3,1/4,2", "1-2 1-3 2-3 2-4"),
        ("From,To/Bo;Cy,Ada/Cy,Di/Ada,Bo", STAR),
        (
            "From;To/Li, A.;Wu, B.|Ng, C./Wu, B.;Ng, C./Ng, C.;",
            "Li, A.-Ng, C. Li, A.-Wu, B. Ng, C.-Wu, B.",
        ),
        ("From,To,Cc/Ada,Bo,Cy/Ada,Cy,/Cy,Di,Bo", STAR),
        ("V1,V2,V3/1,2,3/2,3,1/1,3,2", "1-2:3 1-3:2 2-3"),
        ("Meeting,Attendees/M1,Ada;Bo;Cy/M2,Bo;Di", MEETINGS),
        ("Date,Participants/2003-01-01,Ada;Bo;Cy/2003-01-01,Bo;Di", MEETINGS),
        ("Person 1,Person 2,Person 3/Ada,Bo,Cy/Bo,Di,", MEETINGS),
        ("Event,Person/M1,Ada/M1,Bo/M1,Cy/M2,Bo/M2,Di", MEETINGS),
        (SURVEY.format("Knows", y="yes", n="no"), STAR),
        (SURVEY.format("advice_tie", y="1", n="NA"), STAR),
        (SURVEY.format("Weight", y="1", n=""), STAR),
        (SURVEY.format("Relation", y="friend", n="none"), STAR),
        ("Caller,Called/+41,+42/+42,-/+43,unknown/+41,+43/-,+43", "+41-+42 +41-+43"),
        ('"from","to"/"Ada","NA"/"Bo",NA/"Ada","Bo"', "Ada-Bo Ada-NA"),
        ("Source,Target,Case no./Ada,Bo,48211/Ada,Cy,90133/Cy,Di,17002", STAR),
        ("Ada,Bo,2001/Ada,Cy,2003/Cy,Di,1999", STAR),
        ("2003-01-01,Ada,Bo/2003-01-02,Ada,Cy/2003-01-02,Cy,Di/2003-01-03,Di,Cy", STAR),
    ],
)
def test_a_list_opens_at_once_and_its_preview_agrees(rows, expected):
    source = as_source(lines(rows))
    assert sketch(read_network(source)) == expected
    assert sketch(read_network(source, preview_table(source).options)) == expected


def test_the_other_cells_of_a_persons_row_describe_that_person():
    network = read(lines("Name,Role,Weight,Friends/Ada,cook,2,Bo;Cy/Cy,spy,3,Di;Ada")).network
    assert (sketch(network), network.weights.tolist()) == (STAR, [2, 1, 3, 1])
    assert network.attributes == {"Role": ("cook", "", "spy", "")}


def test_the_other_cells_of_a_log_describe_each_of_its_ties():
    columns = read(lines("From,To,Date/Ada,Bo;Cy,May/Bo,Cy,June/Ada,Bo,July")).records.columns
    assert {name: each.cells() for name, each in columns.items()} == {
        "Date": ["May", "May", "June", "July"]
    }


def test_contacts_under_different_headers_are_relations():
    text = lines("Name,Friend 1,Friend 2,Advisor/Ada,Bo,Cy,/Bo,Ada,,Cy/Cy,Di,,Ada/Di,,,")
    assert read(text).relations == ("friend", "advisor")
    assert sketch(read(text, relation="advisor")) == "Ada-Cy Bo-Cy Di"


def test_each_question_of_a_survey_is_a_relation():
    text = lines("ego,alter,friend_tie,task_tie/1,2,1,0/1,3,0,0/1,4,0,2/2,3,1,1/2,4,0,0/3,4,0,0")
    assert sketch(read(text)) == "1-2 1-4:2 2-3"
    assert "Left out 3 listed pairs" in said(read(text))
    assert sketch(read(text, relation="task_tie")) == sketch(read(text, strength="task_tie"))
    assert len(read(text, strength="none").network.ties) == 6


def test_a_yes_and_no_column_in_a_sparse_list_only_describes_the_ties():
    assert sketch(read(lines("From,To,Kinship/Ada,Bo,0/Ada,Cy,1/Cy,Di,0"))) == STAR


def test_rows_far_down_may_be_longer_than_the_first():
    rows = [f"p{k},p{k + 1},p{k + 2}" if k % 2 else f"p{k},p{k + 1}" for k in range(6000)]
    network = read("\n".join([*rows, "last,p1,p2,p3,p4,p5"])).network
    assert network.degrees[network.ids.index("last")] == 5


def test_a_kind_can_be_chosen_for_a_table_that_does_not_look_it():
    text = lines("Ada,Xi,Yo/Bo,Zed,Wu")
    assert sketch(read(text, kind=TableKind.NEIGHBOURS)) == "Ada-Xi Ada-Yo Bo-Wu Bo-Zed"
    present = read(text, kind=TableKind.MEMBERSHIPS, source="none")
    assert sketch(present) == "Ada-Xi Ada-Yo Bo-Wu Bo-Zed Wu-Zed Xi-Yo"


def test_a_chosen_list_of_memberships_keeps_its_first_column_as_the_rows():
    text = lines("Event,Person/M1,Ada/M1,Bo/M2,Bo")
    assert sketch(read(text, kind=TableKind.MEMBERSHIPS)) == "M1-M2"
    assert sketch(read(text, kind=TableKind.MEMBERSHIPS, project=TwoModeSide.COLUMNS)) == "Ada-Bo"


def test_alters_that_are_numbered_anew_can_be_kept_apart():
    text = lines("Ego,Alter/1,1/1,2/2,1/2,2")
    question = refusal(text)
    assert isinstance(question, UnclearTable)
    assert question.options == ("within",)
    network = read(text, within="Ego").network
    assert network.ids == ("1", "1 of 1", "2 of 1", "2", "1 of 2", "2 of 2")
    assert network.ties.tolist() == [[0, 1], [0, 2], [3, 4], [3, 5]]


def test_a_word_that_may_be_a_name_stays_one_with_a_notice():
    reading = read(lines("from,to/Ada,NA/NA,Cy/Cy,?"))
    assert sketch(reading) == "Ada-NA Cy-NA"
    assert 'Took "NA" for a name' in said(reading)
    assert 'Took "?" to stand for a missing name in 1 cell' in said(reading)


@pytest.mark.parametrize("mark", ["n/a", "NA", "-"])
def test_a_missing_value_means_the_same_as_a_strength_and_as_a_weight(mark):
    network = read(f"From,To,Weight\nAda,Bo,{mark}\nBo,Cy,2\n").network
    attached = attach_vertex_table(network, as_source(f"Name,Weight\nAda,{mark}\nBo,2\n"))
    assert network.strengths.tolist() == attached.network.weights.tolist()[:2] == [1, 2]
