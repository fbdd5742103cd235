"""Writes a study (all that the user has opened and decided) as a project file.

A study has up to three scenarios, or states of its people and records: as opened, as it is now, and
as pinned for comparison. The last two are stored as their differences from the first.
"""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from shapley_gui.records import TextColumn
from shapley_gui.study.project import FORMAT, VERSION
from shapley_gui.study.project.entries import FLAG, REAL, WHOLE, packed
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.study import Study
from shapley_gui.version import __version__


def write_project(study: Study) -> bytes:
    """Returns the project file's bytes: JSON, with each top-level entry on a line of its own."""
    opened, tree = study.opened, study.decomposition
    content = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": __version__,
        "name": study.name,
        "opened": _scenario(opened),
        "edits": _scenario(study.scenario, opened),
        "pinned": study.pinned and _scenario(study.pinned, opened),
        "options": asdict(study.options),
        "shaking": asdict(study.perturbation),
        "removal": asdict(study.removal),
        "splitting": asdict(study.splitting),
        "looks": asdict(study.display),
        "decomposition": tree and {"bags": tree.bags, "links": tree.links},
        "positions": None if study.positions is None else study.positions.tolist(),
        "notices": [asdict(notice) for notice in study.notices],
    }
    entries = (
        f'"{key}": {json.dumps(value, allow_nan=False, default=sorted)}'  # Sets become lists.
        for key, value in content.items()
    )
    return ("{\n" + ",\n".join(entries) + "\n}\n").encode()


def _scenario(scenario: Scenario, opened: Scenario | None = None) -> dict[str, Any]:
    """Returns a scenario as JSON. If `opened` is given, only the entries that differ from it."""
    before = {} if opened is None else _entries(opened)
    return {
        name: _as_json(value)
        for name, value in _entries(scenario).items()
        if name not in before or not _is_same(value, before[name])
    }


def _entries(scenario: Scenario) -> dict[str, Any]:
    """Returns a scenario's entries by their name in the file, before `_as_json` encodes them.

    `WHOLE`, `REAL` and `FLAG` are the numpy types in which integers, floats and booleans are
    stored. The entries are the fields of `People`, `Records` and `Scenario`, which explain them.
    """
    people, records = scenario.people, scenario.records
    return {
        "ids": people.ids,
        "labels": people.labels,
        "weights": people.weights.tolist(),
        "attributes": list(people.attributes.items()),
        "name_title": people.name_title,
        "merged": sorted(people.merged.items()),
        "deleted": people.deleted,
        "overruled": people.overruled,
        "record_count": len(records),
        "pair_count": len(records.pairs),
        "pairs": records.pairs.astype(WHOLE),
        "pair": records.pair.astype(WHOLE),
        "is_reversed": records.is_reversed.astype(FLAG),
        "strengths": records.strengths.astype(REAL),
        "is_deleted": records.is_deleted.astype(FLAG),
        "files": records.files,
        "marks": records.marks,
        "columns": list(records.columns),
        **{f"column {title}": column for title, column in records.columns.items()},
        "end_titles": records.end_titles,
        "strength_title": records.strength_title,
        "scope": asdict(scenario.scope),
        "repeats": scenario.repeats,
        "date_order": scenario.date_order,
        "telephones": scenario.telephones,
        "removed_people": scenario.removed_people,
        "removed_pairs": scenario.removed_pairs,
        "typed_strengths": list(scenario.typed_strengths.items()),
    }


def _is_same(one: Any, other: Any) -> bool:
    """Whether two values of one entry are equal.

    Arrays are compared bytewise, so NaN equals NaN.
    """
    if isinstance(one, TextColumn):
        return one.texts == other.texts and np.array_equal(one.codes, other.codes)
    return bool(one.tobytes() == other.tobytes() if isinstance(one, np.ndarray) else one == other)


def _as_json(value: Any) -> Any:
    """Encodes an array, or a column's codes, as compressed base64.

    Other values stay as they are.
    """
    if isinstance(value, TextColumn):
        return {"texts": value.texts, "codes": packed(value.codes.astype(WHOLE))}
    return packed(value) if isinstance(value, np.ndarray) else value
