import random
from dataclasses import replace

import pytest

from shapley_gui.engine.request import Method
from shapley_gui.errors import ShapleyError
from shapley_gui.formats.options import Repeats
from shapley_gui.games import Game
from shapley_gui.progress import SILENT
from shapley_gui.questions.over_time import over_time, what_changed
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.study.options import Components, Options
from shapley_gui.study.scenario import Scope
from shapley_gui.study.scope.periods import Splitting, Step
from tests.samples import KITE, opened

HEADER = "From,To,Weight,Type,Date\n"


def by_name(column, labels):
    return {labels[at]: column.values[at] for at in column.ranks.nonzero()[0]}


def followed(study, *how):
    return last(over_time(replace(study, splitting=Splitting(*how)), SILENT))


@pytest.mark.parametrize("seed", range(8))
def test_each_period_has_the_values_of_its_rows_opened_alone(seed):
    chance = random.Random(seed)
    rows = [
        (
            *chance.sample("ABCDEFGHI", 2),
            chance.randint(1, 9),
            chance.choice(["call", "sms"]),
            month,
        )
        for month in sorted(chance.choices([1, 2, 4], k=45))
    ]
    options = Options(
        chance.choice([Game.WCONN3, Game.PAIRS]), components=chance.choice(list(Components))
    )
    rule, is_cumulative, kind = chance.choice(list(Repeats)), seed % 2 == 1, ["", "call"][seed // 4]

    def study_of(chosen):
        text = HEADER + "".join("{},{},{},{},2024-0{}-15\n".format(*row) for row in chosen)
        return replace(opened(text, repeats=rule), options=options)

    study = study_of(rows)
    study = replace(study, scenario=replace(study.scenario, scope=Scope(kind and f"Type: {kind}")))
    found = followed(study, "date", Step.MONTH, is_cumulative)
    assert [each.key for each in found.periods.each] == ["2024-01", "2024-02", "2024-03", "2024-04"]
    for month, period in enumerate(found.ranked, 1):
        months = range(1 if is_cumulative else month, month + 1)
        if not (own := [row for row in rows if row[4] in months and kind in row[3]]):
            assert not period.is_seen.any()
            continue
        alone = study_of(own)
        column = last(Ranker().rank(alone, SILENT)).columns[options.measure]
        expected = by_name(column, alone.network.labels)
        assert by_name(period.column, study.network.labels) == pytest.approx(expected, abs=1e-9)
        assert (period.people, period.ties) == (alone.network.size, len(alone.network.ties))


def stars(hubs):
    return opened(
        "From,To,Wave\n"
        + "".join(f"{hub},{leaf},{at}\n" for at, hub in enumerate(hubs, 1) for leaf in "xyz")
    )


@pytest.mark.parametrize(
    ("hubs", "expected"),
    [
        ("AAABA", "A leads in Wave 1 to 3 and 5, B in Wave 4."),
        ("ABABABABAB", "A leads in 5 periods, B in 5 periods."),
        (
            "ABCDEFGG",
            "A leads in Wave 1, B in Wave 2, C in Wave 3, D in Wave 4, G in Wave 7 and 8, "
            "others in 2 periods.",
        ),
    ],
)
def test_many_periods_are_told_briefly(hubs, expected):
    study = stars(hubs)
    assert what_changed(followed(study), study.network.labels) == expected


def test_a_lead_within_the_error_is_not_called_one_and_undated_records_are_counted():
    rows = "".join(
        f"P{at},P{(at + 1) % 9},2024-0{month}-20\n" for at in range(9) for month in (1, 2)
    )
    study = opened(f"From,To,Date\n{rows}P1,P5,\n")
    study = replace(study, options=Options(method=Method.RANDOM, samples=300))
    assert what_changed(followed(study, "Date", Step.MONTH), study.network.labels) == (
        "Nobody is clearly first in January and February. Left out, as in no period: 1 record."
    )


@pytest.mark.parametrize(
    ("text", "how", "cause"),
    [
        (KITE, (), "a column of dates"),
        (
            "From,To,Date\nA,B,2020-01-01\nA,C,2024-01-01\n",
            ("Date", Step.DAY),
            "Take the step week",
        ),
        ("From,To,Type\nA,B,x\nA,C,y\n", ("Type", Step.DAY), "holds no dates"),
        ("From,To,Type\nA,B,x\nA,C,y\n", ("Kind",), "can be split by Type"),
    ],
)
def test_a_refusal_says_what_it_takes(text, how, cause):
    with pytest.raises(ShapleyError, match=cause):
        followed(opened(text), *how)
