"""Scopes and periods, against the rows themselves."""

import random
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from shapley_gui.errors import ShapleyError, UnclearDates
from shapley_gui.formats.options import GUESS_ALL, DateOrder, Repeats, TableKind
from shapley_gui.formats.source import Source
from shapley_gui.progress import SILENT
from shapley_gui.study.files.opening import open_study
from shapley_gui.study.files.people_table import with_vertex_table
from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.periods import Step, columns_to_split_by, periods_of
from shapley_gui.study.scope.scoping import scope_notices, scope_title, with_scope
from tests.outside_data import outside
from tests.samples import (
    CALLS,
    DAY_FIRST,
    MONTH_FIRST,
    UNMISTAKABLE,
    added,
    csv_rows,
    opened,
    ties_by_name,
)

FORMS = [*UNMISTAKABLE, *DAY_FIRST, *MONTH_FIRST]


def within(scenario, query):
    return ties_by_name(with_scope(scenario, Scope(query)))


def said(scenario, query):
    return " ".join(each.text for each in scope_notices(with_scope(scenario, Scope(query))))


def random_log(chance, count=80):
    start = datetime(2023, 11, 20, tzinfo=UTC)
    return [
        (*sorted(chance.sample("ABCDEFG", 2)), start + timedelta(minutes=chance.randrange(200_000)))
        for _ in range(count)
    ]


def log_text(rows, forms, chance):
    lines = (f'{one},{other},"{chance.choice(forms)(when)}"\n' for one, other, when in rows)
    return "From,To,Time\n" + "".join(lines)


def counts(rows, holds):
    return Counter(f"{one}-{other}" for one, other, when in rows if holds(when))


@pytest.mark.parametrize("seed", range(len(FORMS) + 2))
def test_a_period_counts_its_own_rows_in_any_form_of_date(seed):
    chance = random.Random(seed)
    forms = [*([form] for form in FORMS), UNMISTAKABLE + DAY_FIRST, UNMISTAKABLE + MONTH_FIRST][
        seed
    ]
    rows = random_log(chance)
    case = opened(log_text(rows, forms, chance), strength="none", repeats=Repeats.COUNT).scenario
    for query, holds in {
        "Time: 2024-02": lambda when: when.month == 2,
        "Time: 2023": lambda when: when.year == 2023,
        "Time: 2024-Q1": lambda when: when.month <= 3,
        "Time: >2024-01-10": lambda when: f"{when:%Y%m%d}" > "20240110",
        "Time: 2023-12..February 2024": lambda when: when.month in (12, 1, 2),
        "Time: <>2024-01": lambda when: when.month != 1,
    }.items():
        assert within(case, query) == counts(rows, holds), query


@pytest.mark.parametrize(
    ("step", "form"),
    [(Step.YEAR, "%Y"), (Step.MONTH, "%Y-%m"), (Step.WEEK, "%G-W%V"), (Step.DAY, "%Y-%m-%d")],
)
def test_periods_share_out_the_rows(step, form):
    chance = random.Random(0)
    rows = random_log(chance)
    case = opened(log_text(rows, DAY_FIRST, chance), repeats=Repeats.COUNT).scenario
    periods, sizes = periods_of(case, "time", step), Counter(f"{row[2]:{form}}" for row in rows)
    assert {each.key: each.records for each in periods.each if each.records} == sizes
    for at, period in enumerate(periods.each):
        if period.records:
            expected = counts(rows, lambda when, key=period.key: f"{when:{form}}" == key)
            assert within(case, periods.term(at, at)) == expected


def test_each_file_has_its_own_order_of_day_and_month():
    study = opened("From,To,Date\nAda,Bo,02/03/2024\nBo,Cy,14/02/2024\n")
    study = added(study, "From,To,Datum\nCy,Di,02/03/2024\nDi,Ed,03/14/2024\n")
    assert set(within(study.scenario, "Date: 2024-02")) == {"Bo-Cy", "Cy-Di"}


def test_day_or_month_is_asked_only_when_it_matters():
    case = opened("From,To,Date\nAda,Bo,02/03/2024\nBo,Cy,03/02/2024\nCy,Di,05/05/2023\n").scenario
    assert len(within(case, "Date: 2024")) == 2
    with pytest.raises(UnclearDates, match="02/03/2024"):
        within(case, "Date: 2024-02")
    for order, tie in ((DateOrder.DAY_FIRST, "Bo-Cy"), (DateOrder.MONTH_FIRST, "Ada-Bo")):
        assert set(within(replace(case, date_order=order), "Date: 2024-02")) == {tie}


def test_what_is_no_date_or_too_coarse_matches_no_period_and_is_listed():
    text = "From,To,Date\nA,B,2003/11/20\nB,C,20030224\nC,D,2003\nD,E,spring\nE,F,2004-01\n"
    case = opened(text).scenario
    assert set(within(case, "Date: 2003-01..2003-06")) == {"B-C"}
    assert set(within(case, "Date: not 2003-01..2003-06")) == {"A-B", "E-F"}
    assert set(within(case, "Date: 2003")) == {"A-B", "B-C", "C-D"}
    assert (
        '2 rows in which Date holds no date or number that can be compared ("2003", "spring")'
        in (said(case, "Date: 2003-07.."))
    )


def test_a_record_with_a_start_and_an_end_counts_in_every_period_that_it_touches():
    text = "Source,Target,Start,End\nA,B,2024-01-20,2024-03-02\nB,C,2024-02-01,\n"
    text += "C,D,2024-04-01,2024-04-09\n"
    case = opened(text).scenario
    periods = periods_of(case, "Start", Step.MONTH)
    assert [each.records for each in periods.each] == [1, 2, 2, 2]
    assert set(within(case, periods.term(3, 3))) == {"B-C", "C-D"}
    assert "looks at one of Start and End alone" in said(case, "Start: 2024-02")


def test_a_column_for_each_period_gives_the_strength_then():
    text = "Source,Target,2002,2003_1,2003_2\nA,B,9,1,2\nB,C,1,,\nC,D,,0,5\n"
    study = opened(text, strength="none")
    table = Source.from_text("people.csv", "Id,2003_1\nA,1\nB,1\nC,1\nD,0\n")
    case = with_vertex_table(study, table, GUESS_ALL, SILENT).scenario
    assert within(case, "2003:") == within(case, "period: 2003") == {"A-B": 2, "C-D": 5}
    assert within(case.with_repeats(Repeats.SUM), "period: 2002..2003_1") == {"A-B": 10, "B-C": 1}
    assert "taken for a column of the records" in said(case, "2003:")
    assert set(within(case, "people.2003:")) == {"A-B", "B-C"}
    assert columns_to_split_by(case) == ["period"]


def test_the_phases_of_a_real_case_have_their_ties():
    case = open_study(Source.from_path(outside("real/caviar.paj")), GUESS_ALL, SILENT)[0].scenario
    periods = periods_of(case, "period")
    sizes = [len(within(case, periods.term(at, at))) for at in range(len(periods.each))]
    assert sizes == [18, 28, 57, 49, 39, 47, 47, 58, 44, 52, 50]


def test_a_year_of_a_real_case_is_that_of_its_ties_and_not_of_its_people():
    path = outside("real/madrid_relations.csv")
    people = Source.from_path(outside("tables/npscorela_Madrid_Nodes_Public_Version2.csv"))
    study = open_study(Source.from_path(path), GUESS_ALL, SILENT)[0]
    case = with_vertex_table(study, people, GUESS_ALL, SILENT).scenario
    rows = [row for row in csv_rows(path.read_text()) if {row["2003_1"], row["2003_2"]} - {"", "0"}]
    assert set(within(case, "2003:")) == {
        "-".join(sorted((row["ID"], row["Tie_ID"]))) for row in rows if row["ID"] != row["Tie_ID"]
    }


def test_a_list_of_who_met_has_the_dates_of_its_meetings():
    text = (
        "Person,Meeting,Date,Role\nAda,m1,2024-01-05,host\nBo,m1,,guest\nCy,m1,2024-01-05,guest\n"
        "Ada,m2,2024-02-09,guest\nBo,m2,2024-02-09,host\n"
    )
    case = opened(text, kind=TableKind.MEMBERSHIPS, source="Person", target="Meeting").scenario
    assert ties_by_name(case) == {"Ada-Bo": 2, "Ada-Cy": 1, "Bo-Cy": 1}
    assert within(case, "Date: 2024-02") == within(case, "Meeting: m2") == {"Ada-Bo": 1}
    assert list(case.records.columns) == ["Meeting", "Date"]


def test_an_empty_period_does_not_fall_back_on_the_peoples_dates():
    study = opened("From,To,Date\nA,B,2024-01-05\nA,B,2024-03-05\n")
    table = Source.from_text("people.csv", "Id,Date\nA,2024-02-01\nB,2024-02-01\n")
    case = with_vertex_table(study, table, GUESS_ALL, SILENT).scenario
    february = Scope(periods_of(case, "Date", Step.MONTH).term(1, 1))
    assert not replace(case, scope=february).listed.any()


def test_a_column_of_phases_is_no_strength():
    assert columns_to_split_by(opened("From,To,Phase\nA,B,1\nA,C,2\nB,C,2\n").scenario) == ["Phase"]


def test_pajeks_marks_are_ranges():
    text = "*Vertices 3\n*Edges\n1 2 4 [1-3,7]\n2 3 [3-*]\n"
    case = opened(text, "a.net").scenario
    assert [len(within(case, f"period: {at}")) for at in (1, 3, 5, 7, "4..6", "..2")] == [
        1,
        2,
        1,
        2,
        1,
        1,
    ]


def test_strengths_can_be_asked_of_records_and_of_ties():
    text = "From,To,Seconds\nA,B,0:00:50\nA,B,0:00:40\nB,C,0:01:10\n"
    case = opened(text, strength="Seconds", repeats=Repeats.SUM).scenario
    assert within(case, "Seconds: >45") == {"A-B": 50, "B-C": 70}
    assert within(case, "Strength: >1:20") == {"A-B": 90}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("Colour: red", "No column is called “colour”.*Type"),
        ("Type: not call Colour: red", "No column is called “colour”"),
        ("Date: 1999", "Nothing matches.*from 2003-01-05 to 2005-01-01"),
        ("Type: fax", 'Nothing matches.*Type holds "call"'),
    ],
)
def test_a_scope_is_refused_with_the_cause(query, cause):
    with pytest.raises(ShapleyError, match=cause):
        within(opened(CALLS).scenario, query)


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("Date: 2004-02", "February 2004"),
        ("date: 2003-01..2003-Q3", "January 2003 to 2003-Q3"),
        ("Date: ..2004", "Up to 2004"),
        ("Date: not 2004", "Date: not 2004"),
        ("Type: call", "Type: call"),
    ],
)
def test_a_scope_is_called_by_its_period(query, title):
    assert scope_title(with_scope(opened(CALLS).scenario, Scope(query))) == title
