"""Says how a ranking was found: what a reader needs to judge it and to repeat it.

A study is the open data with its options. `study.opened` is the data as read, and `study.scenario`
the data as edited since. The scope is a query that limits who and what is ranked. A record is one
row of a source file, and a tie (edge) is merged from records.
"""

from collections.abc import Sequence

from shapley_gui.citation import CITATION
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.notices import Notice, counted, listing
from shapley_gui.ranking.advice import Advice
from shapley_gui.ranking.findings import METHOD_NAMES
from shapley_gui.ranking.partition import partition_notices
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.difference import edits_between
from shapley_gui.study.options import Components, Lone
from shapley_gui.study.study import Study
from shapley_gui.version import __version__

WHAT_IT_DOES_NOT_PROVE = (
    "A rank describes a position in the recorded ties. It is no evidence of guilt, intent or "
    "command: a courier or a relative can outrank a leader who keeps apart. People who were "
    "watched more closely have more recorded ties, and a few missing or false ties can change "
    "the order. Another game asks another question, and may give another order."
)
_MAX_FILES_NAMED = 12
_WHAT_IS_RANKED = {
    Components.LARGEST: "The largest connected group",
    Components.EACH: "Each connected group by itself",
    Components.WHOLE: "The whole network as one",
}


def provenance_rows(study: Study, ranking: Ranking) -> list[tuple[str, str]]:
    """Returns rows (heading, text) on the data, scope, edits, game, index, method and program."""
    options, scenario = study.options, study.scenario
    people = counted(int(scenario.present.sum()), "person", "people")
    rows = [
        ("Data", _source_files(study)),
        *([("Scope", f"Only what matches “{scenario.scope}”")] if scenario.scope else []),
        ("Network", f"{people} and {counted(len(scenario.active.ties), 'tie')}"),
        ("Edits", edits_between(study.opened, scenario.unscoped) or "None"),
        ("Ranked", _WHAT_IS_RANKED[options.components]),
        ("Game", f"{GAME_NAMES[options.game]} ({options.game}). {GAME_MEANINGS[options.game]}"),
        ("Index", f"{options.index.title()} value"),
    ]
    if options.game.uses_lone:
        worth = "their weight" if options.lone is Lone.WEIGHT else "nothing"
        rows.append(("Someone alone", f"Is worth {worth}"))
    rows.append(("Computed", _how_computed(study, ranking)))
    if ranking.partition.supplied_fits:
        rows.append(("Decomposition", "Taken from a file"))
    return [*rows, ("Method", f"{CITATION}."), ("Program", f"Shapley GUI {__version__}")]


def all_notices(study: Study, ranking: Ranking, advice: Sequence[Advice]) -> list[str]:
    """Returns the texts of `advice`, then of the notices on what was ranked, how, and the files.

    A notice tells the user what was dropped, merged or guessed.
    """
    notices: tuple[Advice | Notice, ...] = (
        *advice,
        *partition_notices(study, ranking.partition),
        *ranking.notices,
        *study.all_notices,
    )
    return [notice.text for notice in notices]


def _source_files(study: Study) -> str:
    """Returns a phrase that names the opened file, and those from which ties were added later."""
    records = study.scenario.records
    files = [each for each in records.files.distinct(~records.is_deleted) if each != study.name]
    opened = set(study.opened.records.files.texts)
    return listing([study.name, *(each for each in files if each not in opened)], _MAX_FILES_NAMED)


def _how_computed(study: Study, ranking: Ranking) -> str:
    """Says whether the values are exact, by which methods, and from how many samples."""
    options = study.options
    column = ranking.columns[options.measure]
    used = dict.fromkeys(each.measures[options.measure].method for each in ranking.solutions)
    text = f"{'Estimated' if column.is_estimate else 'Exactly'}, by "
    text += listing([METHOD_NAMES[method] for method in used])
    if ranking.is_estimate:
        text += (
            f". {'There were' if column.is_estimate else 'Other columns are estimates, from'} "
            f"{counted(ranking.samples, 'sample')} with seed {options.seed}; "
            "± is the half-width of the 95 % interval"
        )
    return f"{text}." if used else "Nothing was ranked."
