"""Describes what differs between two scenarios (states) of one case.

Differences are computed from the two states, and not from a log of edits that could be wrong.
People, ties and records have the same indices in both, and the later one may have more of them.

A record links a pair of identifiers (names or numbers). Merging makes some identifiers aliases of
another, their owner, who is the person. A tie combines all records between two people. Removing
someone, or typing a strength over a tie, is a what-if that leaves the records alone; deleting
corrects the data. The scope is the query that limits which people and records count.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shapley_gui.formats.building.repeats import RULE_DESCRIPTIONS
from shapley_gui.network import Bools
from shapley_gui.notices import bidi_isolated, counted, listing, tie_between
from shapley_gui.records import TextColumn
from shapley_gui.study.people import WEIGHT, People
from shapley_gui.study.scenario import Scenario
from shapley_gui.study.scope.scoping import scope_title
from shapley_gui.study.study import Study
from shapley_gui.study.ties import typed_after_split

_MAX_PEOPLE_NAMED, _MAX_TIES_NAMED = 12, 6
"""How many are named in a list before the rest is counted."""


def edits_between(before: Scenario, after: Scenario) -> str:
    """Returns the differences as a few sentences, or "" if there are none."""
    return _as_sentences(differences(before, after))


def differences(before: Scenario, after: Scenario) -> dict[str, str]:
    """Returns the differences by kind, such as {"Removed": "Ada and Bo"}.

    A change of scope is one kind. The others cover all the data, inside the scope or not.
    """
    found = {}
    if str(before.scope) != str(after.scope):
        now, then = (scope_title(each) or "everything" for each in (after, before))
        found["Scope"] = f"{now}, in place of {then}"
    before, after = before.unscoped, after.unscoped
    found |= (
        _people_differences(before, after)
        | _tie_differences(before, after)
        | _record_differences(before, after)
    )
    if before.repeats != after.repeats:
        found["A tie's strength"] = f"now {RULE_DESCRIPTIONS[after.repeats]}"
    return {what: which for what, which in found.items() if which}


def describe_unsaved_edits(study: Study) -> str:
    """Returns a few sentences on the work that reading the file again would discard.

    That is all that changed since `study.opened`, the scenario as read, and any pinned baseline.
    """
    old, new = study.opened.people, study.scenario.people
    lost = differences(replace(study.opened, repeats=study.scenario.repeats), study.scenario)
    renamed = sum(one != other for one, other in zip(old.labels, new.labels, strict=False))
    marked = int(study.scenario.records.marks.where(bool).sum())
    lost |= {
        "Table of people": study.table.source.name if study.table else "",
        "Names changed": f"{renamed:,}" * bool(renamed),
        "Attributes changed": listing(
            [
                name
                for name, texts in new.attributes.items()
                if texts[: old.size] != old.attributes.get(name)
            ]
        ),
        "Marks of certainty": f"{marked:,}" * bool(marked),
        "Baseline": "pinned" * (study.pinned is not None),
    }
    return _as_sentences(lost)


def _as_sentences(kinds: dict[str, str]) -> str:
    """Joins the entries that are not empty, each as a sentence such as "Removed: Ada"."""
    return " ".join(f"{what}: {which}." for what, which in kinds.items() if which)


def has_same_records(one: Scenario, other: Scenario) -> bool:
    """Whether two readings of a file gave the same people and records."""
    ours, theirs = one.records, other.records
    return (
        (one.people.ids, one.people.labels, one.people.attributes)
        == (other.people.ids, other.people.labels, other.people.attributes)
        and np.array_equal(one.people.weights, other.people.weights)
        and np.array_equal(ours.ends(), theirs.ends())
        and np.array_equal(ours.strengths, theirs.strengths, equal_nan=True)
        and ours.columns.keys() == theirs.columns.keys()
        and not any(
            _differs(each, theirs.columns[name]).any() for name, each in ours.columns.items()
        )
    )


def _people_differences(before: Scenario, after: Scenario) -> dict[str, str]:
    """Lists who was removed, restored, added, deleted, merged, split or given another weight."""
    old, new = before.people, after.people

    def named(people: Bools | frozenset[int]) -> str:
        chosen = (
            sorted(people) if isinstance(people, frozenset) else np.flatnonzero(people).tolist()
        )
        return listing([new.labels[each] for each in chosen if new.exists[each]], _MAX_PEOPLE_NAMED)

    split = frozenset(
        person for person, each in old.mergers.items() if len(set(new.owners[each].tolist())) > 1
    )
    deleted = int((old.exists & ~new.exists[new.owners[: old.size]]).sum())
    was_removed = frozenset(at for each in before.removed_people for at in old.identifiers(each))
    return {
        "Removed": named(after.removed_people - was_removed),
        "Restored": named(was_removed - after.removed_people),
        "Added": named(np.arange(new.size) >= old.size),
        "Deleted": counted(deleted, "person", "people") if deleted else "",
        "Merged": listing(list(_describe_mergers(old, new)), _MAX_PEOPLE_NAMED),
        "Split": listing([old.labels[each] for each in sorted(split)], _MAX_PEOPLE_NAMED),
        "Weights changed": named(_reweighted(old, new)),
    }


def _describe_mergers(old: People, new: People) -> Iterator[str]:
    """Yields a text such as "Al and Ady into Ada" for each new merger.

    An alias with the same name as the person is called by its id.
    """
    old_owners = np.append(old.owners, np.arange(old.size, new.size)).tolist()
    for person, identifiers in new.mergers.items():
        # One identifier for each earlier person who is part of this one: their own, if it is here.
        joined = {
            old_owners[at]: at for at in sorted(identifiers, key=lambda at: old_owners[at] == at)
        }
        del joined[old_owners[person]]
        name = new.labels[person]
        aliases = [
            new.ids[at] if new.labels[at] == name else new.labels[at] for at in joined.values()
        ]
        if aliases:
            yield f"{listing(aliases)} into {bidi_isolated(name)}"


def _reweighted(old: People, new: People) -> frozenset[int]:
    """Returns the people whose weight is not what merging and splitting alone would give.

    A merged person's pooled weight is the largest among their identifiers, leaving out those that
    an edit has overruled.
    """
    weights = np.append(old.weights, new.weights[old.size :])
    overruled = frozenset(
        (each, name)
        for each, name in old.overruled
        if name == WEIGHT and new.owners[each] == new.owners[old.owners[each]]
    )
    unedited = replace(new, weights=weights, overruled=overruled).pooled_weights
    return frozenset(np.flatnonzero(unedited != new.pooled_weights).tolist())


def _tie_differences(before: Scenario, after: Scenario) -> dict[str, str]:
    """Lists the ties that were removed, restored, added or given another strength."""
    # The ties as they would be now, had the earlier what-ifs stayed. So a merger is no change.
    unedited = replace(
        after,
        records=replace(before.records, pairs=after.records.pairs),
        removed_pairs=before.removed_pairs,
        typed_strengths=typed_after_split(
            before.typed_strengths, after.tie_of_pair, before.records
        ),
    ).with_records(after.records)
    labels, now, then = after.people.labels, after.ties, unedited.ties

    def named(ties: Bools) -> str:
        rows = np.flatnonzero(ties)
        ends = after.records.pairs[rows[:_MAX_TIES_NAMED]].tolist()
        names = [tie_between(labels[one], labels[other]) for one, other in ends]
        # The blanks stand for the ties that are only counted.
        return listing(names + [""] * (len(rows) - len(names)), _MAX_TIES_NAMED)

    is_retyped = (now.is_typed | then.is_typed) & (now.strengths != then.strengths)
    return {
        "Ties removed": named(now.is_removed & ~then.is_removed),
        "Ties restored": named(then.is_removed & ~now.is_removed),
        "Ties added": named(after.ties_added_since(before)),
        "Strengths changed": named(is_retyped),
    }


def _record_differences(before: Scenario, after: Scenario) -> dict[str, str]:
    """Counts the records that were added, changed or deleted."""
    old, new = before.records, after.records
    size = len(old)
    is_changed = (old.pair != new.pair[:size]) | (old.is_reversed != new.is_reversed[:size])
    is_changed |= np.nan_to_num(old.strengths) != np.nan_to_num(new.strengths[:size])
    for name, column in new.columns.items():
        is_changed |= _differs(old.column(name), column)
    added = int((~new.is_deleted[size:]).sum())
    counts = {
        # If each new record is a new tie, "Ties added" already reports them.
        "Records added": added if added != after.ties_added_since(before).sum() else 0,
        "Records typed over": int((is_changed & ~new.is_deleted[:size]).sum()),
        "Records deleted": int((new.is_deleted[:size] & ~old.is_deleted).sum()),
    }
    return {what: f"{count:,}" for what, count in counts.items() if count}


def _differs(old: TextColumn, new: TextColumn) -> Bools:
    """Returns a mask of the rows of `old` that hold another text in `new`, which may be longer."""
    is_same_start = new.texts[: len(old.texts)] == old.texts
    differs: Bools = (old.codes != new.codes[: len(old.codes)]) | (not is_same_start)
    rows = np.flatnonzero(differs)
    differs[rows] = [
        one != other for one, other in zip(old.cells(rows), new.cells(rows), strict=True)
    ]
    return differs
