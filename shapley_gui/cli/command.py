"""Runs `shapley-rank` once its flags are parsed: opens a study, ranks it, writes the result.

A study is a network with its options. Its scenario is that network after filters and edits, and its
partition holds the connected components and says which are ranked. Results go to standard output or
to -o, and notices, which say what was dropped or guessed, to standard error.
"""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from shapley_gui.cli.input_files import study_from
from shapley_gui.cli.questions import extras_for, over_time_csv, refuse_absent_people
from shapley_gui.cli.stderr import ProgressPrinter, last_until_interrupt, print_stderr
from shapley_gui.errors import ShapleyError
from shapley_gui.exports.ranked_table import FILE_ENCODING, ranked_csv
from shapley_gui.exports.workbook import SUFFIX, ranked_workbook
from shapley_gui.formats.saving import save_bytes
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle
from shapley_gui.game_words import GAME_NAMES
from shapley_gui.notices import Notice, duration, listing
from shapley_gui.progress import Progress
from shapley_gui.questions.break_up import best_group
from shapley_gui.questions.break_up_sentences import (
    REPAIR_CAVEAT,
    how_good,
    other_choices,
    verdict,
    what_is_left,
)
from shapley_gui.questions.over_time import over_time
from shapley_gui.ranking.advice import Advice, advice_on, ignored_weights
from shapley_gui.ranking.partition import Partition, partition_notices
from shapley_gui.ranking.ranker import Ranker
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ranking.second_opinion import second_opinion
from shapley_gui.study.study import Study

_MAX_NAMES_LISTED = 50


def run(arguments: argparse.Namespace) -> None:
    """Loads the input files, and writes the one result that the flags ask for.

    That is JSON for --best-group or --describe, one CSV table of all periods for --over, and
    otherwise the ranking as CSV. If -o names a workbook, that gets the ranking and any periods.
    Raises ShapleyError for bad input or flags that conflict.
    """
    _refuse_to_overwrite_input(arguments)
    _refuse_mixed_flags(arguments)
    progress, output = Progress(ProgressPrinter()), arguments.output
    study = study_from(arguments, progress)
    if arguments.between:
        refuse_absent_people(study.scenario, arguments.between)
    style = arguments.csv_style or CsvStyle.COMMA
    if arguments.best_group:
        _print_notices(study.all_notices)
        _write_json(_best_group(study, arguments.effort or 1, progress), output)
        return
    if arguments.over is not None and not _is_workbook(output):
        _print_notices(study.all_notices)
        _write(over_time_csv(arguments, study, style, progress), output, FILE_ENCODING)
        return
    ranker = Ranker()
    partition = ranker.partition(study, progress)
    notices = (*study.all_notices, *partition_notices(study, partition))
    if arguments.describe:
        _write_json(_description(study, partition, notices, progress), output)
        return
    _print_notices(notices)
    ranking = last_until_interrupt(ranker.rank(study, progress))
    # Advice on the choice of game, from a comparison with a quick ranking by connected pairs.
    advice = advice_on(study, ranking, second_opinion(study, partition, progress.part(1, 1)))
    if arguments.weights:  # Warns if the game ignores them. The baseline is the network before.
        ignored = ignored_weights(study.baseline, study.scenario, study.options.game)
        advice += [ignored] if ignored else []
    _print_notices(ranking.notices)
    if ranking.is_estimate:
        print_stderr(_note_on_estimates(ranking))
    print_stderr(*map(_advice_with_flag, advice))
    extras = replace(extras_for(arguments, study, ranking, progress), advice=advice)
    if arguments.over is not None:
        extras = replace(extras, over_time=last_until_interrupt(over_time(study, progress)))
    if _is_workbook(output):
        save_bytes(output, ranked_workbook(study, ranking, extras, progress))
    else:
        _write(ranked_csv(ranking, study.options.measure, style, extras), output, FILE_ENCODING)


def _is_workbook(output: Path | None) -> bool:
    return output is not None and output.suffix.lower() == SUFFIX


def _refuse_mixed_flags(arguments: argparse.Namespace) -> None:
    """Raises ShapleyError for a flag that would be ignored, given the other flags."""
    robustness_flags = (
        arguments.top,
        arguments.false_ties,
        arguments.missing_ties,
        arguments.weight_spread,
    )
    if not arguments.runs and any(value is not None for value in robustness_flags):
        raise ShapleyError(
            "--top, --false-ties, --missing-ties and --weight-spread need --robustness RUNS."
        )
    if arguments.effort and not arguments.best_group:
        raise ShapleyError("--effort needs --best-group K.")
    if arguments.over is None and (arguments.step or arguments.cumulative):
        raise ShapleyError("--step and --cumulative need --over COLUMN.")
    added = arguments.over is not None or arguments.between or arguments.subgroups
    if added and (arguments.best_group or arguments.describe):
        raise ShapleyError(
            "--over, --between and --subgroups add to the ranking, which --best-group and "
            "--describe do not print."
        )
    ranking_flags = (arguments.runs, arguments.details, arguments.fractions, arguments.describe)
    if arguments.best_group and (any(ranking_flags) or _is_workbook(arguments.output)):
        raise ShapleyError(
            "--best-group prints JSON in place of the ranking. Run it without --robustness, "
            "--details, --fractions, --describe and a workbook to write."
        )


def _refuse_to_overwrite_input(arguments: argparse.Namespace) -> None:
    """Raises ShapleyError if -o names one of the input files."""
    inputs = (arguments.file, arguments.weights, arguments.people, arguments.decomposition)
    output = arguments.output
    if output and output.resolve() in [path.resolve() for path in inputs if path]:
        raise ShapleyError(f"{output} is one of the files being read. Give -o another name.")


def _best_group(study: Study, effort: float, progress: Progress) -> dict[str, Any]:
    """Finds the people whose removal disconnects most pairs, and returns the result for JSON.

    It also prints a summary on standard error. `effort` multiplies the work allowed.
    """
    found, network = last_until_interrupt(best_group(study, progress, effort)), study.network
    names = listing([network.labels[vertex] for vertex in found.after.group], _MAX_NAMES_LISTED)
    effect = what_is_left(found) + other_choices(found, network.labels)
    print_stderr(f"{verdict(found)}: {names}. {effect} {how_good(found)} {REPAIR_CAVEAT}")
    return found.as_dict(network.ids)


def _advice_with_flag(advice: Advice) -> str:
    """Returns the text of some advice, with the flag for the game that it suggests."""
    if (game := advice.better_game) is None:
        return advice.text
    return f"{advice.text} Use --game {game} to rank by {GAME_NAMES[game].lower()}."


def _note_on_estimates(ranking: Ranking) -> str:
    """Returns how to read estimated values, how to repeat them, and how to get exact ones."""
    text = (
        "Columns that have an _error column hold estimates, with the half-width of their 95 % "
        f"interval there. --seed {ranking.request.seed} --samples {ranking.samples} repeats them."
    )
    if ranking.exact_seconds is not None:
        text += f" --exact gives exact values in about {duration(ranking.exact_seconds)}."
    return text


def _description(
    study: Study, partition: Partition, notices: tuple[Notice, ...], progress: Progress
) -> dict[str, Any]:
    """Returns what --describe prints: the network's sizes, and the notices."""
    return {
        "vertices": int(study.scenario.present.sum()),
        "edges": len(study.scenario.active.ties),
        "components": len(partition.groups),
        "width": partition.decomposition(progress).width,
        "notices": [notice.text for notice in notices],
    }


def _print_notices(notices: tuple[Notice, ...]) -> None:
    print_stderr(*(notice.text for notice in notices))


def _write_json(value: dict[str, Any], output: Path | None) -> None:
    _write(json.dumps(value, indent=2, ensure_ascii=False) + "\n", output, "utf-8")


def _write(text: str, output: Path | None, file_encoding: str) -> None:
    """Saves the text to the file `output`, or else prints it in UTF-8."""
    if output is not None:
        save_bytes(output, text.encode(file_encoding, "replace"))
    else:
        # As bytes: the console's own encoding may lack letters that the names use.
        sys.stdout.buffer.write(text.encode("utf-8", "replace"))
        sys.stdout.buffer.flush()
