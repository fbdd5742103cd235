"""Reads a project file into a study, and refuses a damaged one by naming the entry.

A study is all that the user has opened and decided; a scenario is one state of its people and
records. Each function that takes `stored` builds one part of the study from its JSON object. Like
`entry`, `require` and the other imported checks, it raises `Damaged` with the name of a bad entry.
"""

import json
from dataclasses import fields, replace

from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.engine.request import Method
from shapley_gui.errors import InputError
from shapley_gui.formats.source import Source
from shapley_gui.games import Game, Index
from shapley_gui.notices import Notice, Topic
from shapley_gui.study.options import MAX_SAMPLES, MAX_SEED, Components, Lone, Options
from shapley_gui.study.project import FORMAT, SUFFIX, VERSION
from shapley_gui.study.project.entries import (
    Damaged,
    Json,
    entry,
    numbers_at,
    numbers_below,
    optional_entry,
    pairs_at,
    require,
    texts_at,
)
from shapley_gui.study.project.scenarios import scenarios_of
from shapley_gui.study.project.upgrading import from_version_1, scenarios_of_version_2
from shapley_gui.study.question_settings import (
    MAX_PEOPLE,
    USUAL_SPREAD,
    BreakUpSettings,
    Perturbation,
)
from shapley_gui.study.scope.periods import Splitting, Step
from shapley_gui.study.study import DisplayOptions, Study
from shapley_gui.version import __version__

_USE_A_COPY = "Open an earlier copy of the project, or the network's own file."


def is_project(source: Source) -> bool:
    """Whether a file is a project, by its ending or by the format's name near its start."""
    return source.name.lower().endswith(SUFFIX) or f'"{FORMAT}"'.encode() in source.data[:200]


def read_project(source: Source) -> Study:
    """Reads a project of any format version up to the current one.

    Raises InputError if the file is no project, is damaged, or has a newer version.
    """
    content = _parse(source)
    version = content.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            source.name,
            "",
            f"This project was saved by a newer Shapley GUI ({content.get('written_by', '?')}, "
            f"format version {version}); this one ({__version__}) reads up to version {VERSION}.",
            "Update the program to open it.",
        )
    try:
        require(version in range(1, VERSION + 1), "version")
        return _study(from_version_1(content) if version == 1 else content)
    except Damaged as damaged:
        cause = "This entry of the project is missing or damaged."
        raise InputError(source.name, f"entry “{damaged}”", cause, _USE_A_COPY) from None


def _parse(source: Source) -> Json:
    """Returns the file's JSON object. Raises InputError if it is no JSON or no project."""
    try:
        content = json.loads(source.data)
    except (ValueError, RecursionError) as error:
        place = f"line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        cause = "The project is cut short or damaged."
        raise InputError(source.name, place, cause, _USE_A_COPY) from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        remedy = "If it holds a network, give it the ending of its own format."
        raise InputError(source.name, "", "This is not a Shapley GUI project.", remedy)
    return content


def _study(content: Json) -> Study:
    """Builds the study from a project of version 2 or later."""
    read = scenarios_of if content["version"] == VERSION else scenarios_of_version_2
    opened, pinned, scenario = read(content)
    size, perturbation = scenario.people.size, _perturbation(entry(content, "shaking", dict))
    if content["version"] < VERSION and perturbation.weight_spread == USUAL_SPREAD:
        # Older versions stored the default spread even if the user had not chosen it.
        perturbation = replace(perturbation, weight_spread=None)
    study = Study(
        entry(content, "name", str),
        opened,
        scenario,
        pinned,
        options=_options(entry(content, "options", dict)),
        notices=tuple(map(_notice, entry(content, "notices", list))),
        perturbation=perturbation,
        removal=_removal(entry(content, "removal", dict), size),
        display=_display_options(entry(content, "looks", dict)),
    )
    if (splitting := optional_entry(content, "splitting", dict)) is not None:
        study = replace(study, splitting=_splitting(splitting))
    if content.get("positions") is not None:
        study = replace(study, positions=numbers_at(content, "positions", (size, 2)))
    if content.get("decomposition") is not None:
        study = replace(study, decomposition=_decomposition(content["decomposition"], size))
    return study


def _notice(stored: Json) -> Notice:
    """Builds a notice: a message to the user, kept from when the files were read."""
    topic = entry(stored, "topic", str)
    require(topic in list(Topic), "topic")
    text, details = entry(stored, "text", str), texts_at(stored, "details")
    flags = (stored.get(key) is True for key in ("is_housekeeping", "names_ends"))
    return Notice(text, Topic(topic), details, *flags)


def _perturbation(stored: Json) -> Perturbation:
    """Builds the settings of the robustness analysis (How sure), checking types and ranges."""
    for each in fields(Perturbation):
        # A float field also takes an integer, and null if its default is None.
        kinds = (int,) if each.type is int else (int, float, type(each.default))
        require(type(stored.get(each.name, "")) in kinds, each.name)
    try:
        return Perturbation(**{each.name: stored[each.name] for each in fields(Perturbation)})
    except ValueError:
        raise Damaged("shaking") from None


def _removal(stored: Json, vertices: int) -> BreakUpSettings:
    """Builds the settings of the search for the best group to remove (Break up).

    `vertices` is the size of the network, which bounds the indices of the candidates, "among".
    """
    size, among = entry(stored, "size", int), stored.get("among")
    require(1 <= size <= MAX_PEOPLE, "size")
    return BreakUpSettings(
        size, None if among is None else frozenset(numbers_below(among, "among", vertices))
    )


def _splitting(stored: Json) -> Splitting:
    """Builds the settings for splitting the records into periods (Over time)."""
    step = stored.get("step")
    require(step in [None, *Step], "step")
    return Splitting(
        optional_entry(stored, "column", str),
        step and Step(step),
        entry(stored, "is_cumulative", bool),
    )


def _display_options(stored: Json) -> DisplayOptions:
    return DisplayOptions(
        optional_entry(stored, "colour_by", str),
        frozenset(texts_at(stored, "hidden_vertex_columns")),
        frozenset(texts_at(stored, "hidden_tie_columns")),
        frozenset(texts_at(stored, "closed_notices") if "closed_notices" in stored else ()),
    )


def _options(stored: Json) -> Options:
    """Builds the analysis options: which value is computed, and by which method."""
    seed, samples = entry(stored, "seed", int), stored.get("samples")
    require(0 <= seed <= MAX_SEED, "seed")
    require(samples is None or 0 < entry(stored, "samples", int) <= MAX_SAMPLES, "samples")
    try:
        return Options(
            Game(entry(stored, "game", str)),
            Index(entry(stored, "index", str)),
            Lone(entry(stored, "lone", str)),
            Components(entry(stored, "components", str)),
            Method(entry(stored, "method", str)),
            seed,
            samples,
            entry(stored, "exact_only", bool),
        )
    except ValueError:
        raise Damaged("options") from None


def _decomposition(stored: Json, size: int) -> TreeDecomposition:
    """Builds a tree decomposition of `size` vertices. Checks only that its indices are in range."""
    bags = [numbers_below(bag, "bags", size) for bag in entry(stored, "bags", list)]
    links = pairs_at(stored, "links", len(bags)).tolist()
    return TreeDecomposition(
        tuple(tuple(sorted(set(bag))) for bag in bags), tuple((one, other) for one, other in links)
    )
