"""Each rule's example gets the verdict that it states, and another one without the rule.

In "Ada,Bo / Bo,Cy => edges 1 2", a slash ends a row, and the numbers are the columns of the ends.
A question is written "edges 1 2 or vertices?". The tables are invented.
"""

import pytest

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.meaning.meanings import column_number
from shapley_gui.formats.meaning.verdict import RULES, interpret
from tests.formats.helpers import as_source

EXAMPLES = {
    "edges": {
        "headed_as_ends": "From,To,Note / Ada,1,old / Cy,2,new / Bo,3,old => edges 1 2",
        "come_first": "Ada,Bo => edges 1 2",
        "names_are_on_both_sides": "Case,Wer,Wen / C1,Ada,Bo / C1,Bo,Di / C2,Ada,Di => edges 2 3",
        "look_like_parties": "Nr,Payer,Payee / 1,Al,Bo / 2,Al,Cy / 3,Al,Bo => edges 2 3",
        "an_end_is_no_party": "Wer,Age / 1,30 / 1,41 => edges 1 2?",
        "are_of_two_kinds": "Wer,Oft / Ada,1 / Ada,2 => edges 1 2?",
        "unheaded_numbers_further_on": "9,5,7,1 / 9,7,8,2 / 9,8,5,3 => edges 1 2",
        "mostly_loops": "Wer,Wen / 1,1 / 2,2 / 3,3 / 4,5 => edges 1 2?",
        "agree_by_chance": (
            "Time,Home,Base / 9:00,Graz,Graz / 9:00,Graz,Lund / 9:05,Lund,Bonn => edges 2 3?"
        ),
        "may_share_by_chance": "Id,Wer,Wen / 7,Ada,Bo / 8,Bo,Cy => edges 2 3?",
        "others_are_as_likely": (
            "Source,Target,Wer,Wen / tap,port,Ada,Bo / tap,port,Bo,Cy => edges 1 2 or edges 3 4?"
        ),
        "nothing_but_separate_pairs": "Ada Lind / Bo Berg / Cyril Moss => edges 1 2?",
        "other_columns_are_unexplained": "Wer,Wen,Wo / Ada,Bo,Graz / Cy,Bo,Lund => edges 1 2?",
        "contacts_left_unread": "From,To,To / Ada,Bo,Cy / Bo,Cy, => neighbours 1 2",
        "rows_differ_in_length": "1: 2 3 4 / 2: 3 / 3: 4 5 => neighbours 1 2",
        "names_left_unread": "Ada,Bo,Cy / Bo,Cy,Di / Cy,Di,Ada / Di,Ada,Bo => neighbours 1 2",
        "cells_hold_several_names": "From,To / Ada,Bo;Cy / Bo,Cy / Cy,Ada => neighbours 1 2",
        "numbers_start_anew": (
            "Ego,Alter / 1,1 / 1,2 / 2,1 / 2,2 / 3,1 => edges 1 2 anew or edges 1 2?"
        ),
        "answers_are_heeded": (
            "From,To,Knows / A,B,1 / A,C,0 / A,D,0 / B,C,1 / B,D,0 / C,D,1 => edges 1 2 if"
        ),
    },
    "neighbours": {
        "only_the_odd_row_is_longer": (
            "Ada,Bo / Bo,Cy / Lind, K.,Bo => edges 1 3 or edges 2 3 or neighbours 1 2 or "
            "memberships none 1?"
        ),
        "headed_as_contacts": "Name,Contacts / Ada,Xi;Yo / Bo,Yo;Zed / Cy,Xi => neighbours 1 2",
        "one_row_a_person": "Ada,Bo,Cy / Bo,Cy,Di / Cy,Di,Ada / Di,Ada,Bo => neighbours 1 2",
        "contacts_have_rows_of_their_own": (
            "Wer,Q1,Q2 / 1,2,3 / 2,3, / 3,4,1 / 4,2, => neighbours 1 2"
        ),
        "rows_have_many_lengths": "1: 2 3 4 / 2: 3 / 3: 4 5 => neighbours 1 2",
        "cells_surely_hold_lists": "From,To / Bo;Cy,Ada / Cy,Di / Ada,Bo => neighbours 2 1",
        "people_have_several_rows": (
            "Ada,Bo,Cy,Di / Ada,Cy / Bo,Cy,Ada / Bo,Di => neighbours 1 2 or edges 1 2 or "
            "memberships none 1 or edges 1 3?"
        ),
        "first_is_one_of_the_series": (
            "K1,K2,K3 / Al,Bo,Cy / Bo,Cy,Di / Cy,Di,Al => neighbours 1 2?"
        ),
        "one_header_is_not_a_person": "Name,Age 1,Age 2 / 1,2,3 / 2,3,1 / 3,1,2 => vertices",
    },
    "memberships": {
        "headed_as_person_and_event": "Name,Event / 1,7 / 1,8 / 2,7 => memberships 1 2",
        "rows_list_several_people": (
            "Id,Attendees,Notes / M1,Ada;Bo;Cy,old / M2,Bo;Di,new => memberships 1 2"
        ),
        "both_sides_repeat_and_never_meet": (
            "Name,Pub / Al,Ox / Bo,Ox / Bo,Fox => edges 1 2 or memberships 1 2 or vertices?"
        ),
        "columns_are_ends": (
            "Case,Suspect,Seen with / C1,Ada,Bo / C1,Bo,Di / C2,Ada,Di => edges 2 3"
        ),
        "hold_something_else": "Name,Meeting 1,Meeting 2 / Ada,1,0 / Bo,1,1 / Cy,0,1 => two-mode",
        "answers_say_who_took_part": (
            "Name,Event,Attended / A,E,1 / A,F,0 / A,G,0 / B,E,1 / B,F,1 / B,G,0 / C,E,0 / C,F,1 "
            "/ C,G,0 / D,E,0 / D,F,0 / D,G,1 => memberships 1 2 if"
        ),
        "rows_describe_something_else": (
            "Id,Boss,Gang / 7,Ada,North / 8,Ada,South / 9,Bo,South => memberships 2 3 or vertices?"
        ),
    },
    "matrix": {
        "some_names_come_again_down_the_side": (
            ",Ada,Bo,Cy / Ada,0,1,0 / Bo,1,0,1 => matrix or two-mode or edges 2 3?"
        ),
        "header_names_a_symmetric_block": "u,v,w / 0,1,0 / 1,0,1 / 0,1,0 => matrix",
        "is_a_triangle": "2 / 3 1 / 1 2 4 => matrix",
        "is_square_like_a_network": "0,1,0 / ,0,1 / ,,0 => matrix",
        "is_square_and_bare": (
            "1 2 0 3 1 / 2 1 2 0 0 / 3 3 1 1 0 / 3 1 0 1 2 / 1 3 0 2 1 => matrix"
        ),
        "is_square_with_other_names": (
            ",K1,K2,K3 / Ada,0,1,1 / Bo,0,0,1 / Cy,1,0,0 => two-mode or matrix?"
        ),
        "columns_are_headed_otherwise": ",Male,Armed / Ada,0,1 / Bo,1,0 => vertices",
    },
    "two-mode": {
        "some_names_come_again_down_the_side": (
            ",Ada,Bo,Cy / Ada,0,1,0 / Bo,1,0,1 => matrix or two-mode or edges 2 3?"
        ),
        "names_beside_yes_and_no": ",Camp,Trial / Ada,x, / Bo,x,x / Cy,,x => two-mode",
        "names_beside_counts": (
            "Name,Mill,Port,Fair / Ada,3,0,1 / Bo,0,2,0 => two-mode or vertices or edges 2 3?"
        ),
        "bare_but_not_square": "0 1 0 0 / 1 0 1 0 / 0 1 0 1 => two-mode or edges 1 2?",
        "headed_as_properties": "Id,Male,Armed / Ada,0,1 / Bo,1,0 => vertices",
        "may_be_traits": (
            "Name,Harbour,Mill / Ada,yes,no / Bo,yes,yes / Cy,no,yes => two-mode or vertices?"
        ),
    },
    "vertices": {
        "key_names_the_rows": "Id,Hobby / 7,chess / 8,golf => vertices",
        "headed_as_properties": "Id,Male,Armed / Ada,0,1 / Bo,1,0 => vertices",
        "nothing_else_names_people": "Id,K1,K2,K3 / 7,3,9,4 / 8,5,9,6 => vertices",
        "a_name_and_a_number_a_row": "Ada,2 / Bo,1.5 / Cy,1 => vertices",
        "key_repeats": "Name,Event / 1,7 / 1,8 / 2,7 => memberships 1 2",
        "columns_could_be_ends": (
            "Id,Wer,Wen,Age / 7,Ada,Bo,3 / 8,Bo,Cy,3 => edges 2 3 or vertices?"
        ),
        "a_column_names_contacts": (
            "Name,Contacts / Ada,Xi;Yo / Bo,Yo;Zed / Cy,Xi => neighbours 1 2"
        ),
        "columns_mark_events": (
            "Name,Camp,Trip,Notes / Ada,1,0,old / Bo,1,1,new / Cy,0,1,old => two-mode"
        ),
    },
}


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
    rows, expected = EXAMPLES[kind or "vertices"][rule.name].split(" => ")
    verdict, doubts = verdict_on(rows)
    assert verdict == expected
    monkeypatch.setitem(RULES, kind, [other for other in RULES[kind] if other is not rule])
    other_verdict, other_doubts = verdict_on(rows)
    assert other_verdict != verdict or (rule.asks and other_doubts != doubts)
