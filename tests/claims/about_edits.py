"""Checks for the sentences on what the edits were, and what they did to the network."""

import re

import pytest

from tests.claims.facts import connected
from tests.claims.registry import claim, is_list_of, is_share


# What the edits did.
@claim("Cut off from the main group: <who>")
def _(facts, names):
    old, mains = facts.main_groups
    ranks = facts.earlier(facts.then.ranks)
    if any(
        ranks[name] != int(rank) for name, rank in re.findall(r"(\w+) \(was rank (\d+)\)", names)
    ):
        return False
    names = re.sub(r" \(was rank \d+\)", "", names)
    return any(is_list_of(names, old & set(facts.graph) - main) for main in mains)


@claim("Now linked to the main group: <who>")
def _(facts, names):
    old, mains = facts.main_groups
    outside = facts.earlier(dict.fromkeys(facts.then.graph)).keys() - old
    return any(is_list_of(names, outside & main) for main in mains)


@claim("Not seen within the scope: <who>")
def _(facts, names):
    return is_list_of(names, set(map(facts.today, facts.then.graph)) - {None, *facts.now.listed})


@claim("Of the connected pairs, <%> are lost: <n> of <n> are left")
def _(facts, share, left, before):
    counts = facts.kept_pairs, len(connected(facts.then.graph))
    return (left, before) == counts and left < before and is_share(share, 1 - left / before)


@claim("(In all|With people merged or split), the network now has <n> connected pair<s>")
def _(facts, start, now):
    return (start != "In all") == bool(facts.regrouped) and now == len(
        connected(facts.graph)
    ) != facts.kept_pairs


@claim("The connected pairs grew from <n> to <n>")
def _(facts, before, now):
    return (
        facts.kept_pairs
        == len(connected(facts.then.graph))
        == before
        < now
        == len(connected(facts.graph))
    )


@claim("No pair has lost touch, and the <n> connected pairs are now <n>")
def _(facts, before, now):
    return (facts.kept_pairs, len(connected(facts.then.graph)), len(connected(facts.graph))) == (
        before,
        before,
        now,
    )


@claim("Everyone can reach the same people as before")
def _(facts):
    before = [frozenset(map(facts.today, pair)) for pair in connected(facts.then.graph)]
    return sorted(map(sorted, before)) == sorted(map(sorted, connected(facts.graph)))


@claim(r"(Gained|Lost) most: (.*)")
def _(facts, which, rows):
    """Rows such as "Ada 0.5 0.7; Bo 1 1.1", with each one's value before and now."""
    sign, before = (1 if which == "Gained" else -1), facts.earlier(facts.then.values)
    rows = [row.split() for row in rows.replace("−", "-").split("; ")]
    amounts = sorted(
        (sign * gain for gain in facts.gains.values() if sign * gain > 1e-9), reverse=True
    )
    shown = [float(value) for _, *values in rows for value in values]
    true = [value for name, *_ in rows for value in (before[name], facts.now.values[name])]
    return (
        len(rows) >= min(3, len(amounts))
        and [sign * facts.gains[name] for name, *_ in rows] == pytest.approx(amounts[: len(rows)])
        and shown
        == pytest.approx(true, rel=0.01, abs=1e-4 * max(map(abs, facts.now.values.values())))
    )


@claim("Of those ranked both times(?: and neither merged nor split)?, nobody's value changed")
def _(facts):
    return all(abs(gain) < 1e-9 for gain in facts.gains.values())


@claim("Before it, first place went to <who>")
def _(facts, names):
    """Under the names that they have now."""
    old, new = facts.then.model.people, facts.now.model.people
    first = facts.then.ranked(1)
    return is_list_of(names, [new[at].name for at, each in enumerate(old) if each.name in first])


# The account of the edits, which looks at every scope.
def _own(model, test):
    return {at for at, each in enumerate(model.people) if each.exists and test(each)}


def _people_now(facts, places):
    people = facts.now.model.people
    return [people[at].name for at in places if people[at].exists and people[at].owner == at]


@claim("(Removed|Restored): <who>")
def _(facts, what, names):
    then, now = (
        _own(model, lambda each, people=model.people: people[each.owner].gone)
        for model in (facts.then.model, facts.now.model)
    )
    return is_list_of(names, _people_now(facts, now - then if what == "Removed" else then - now))


@claim("Added: <who>")
def _(facts, names):
    new = range(len(facts.then.model.people), len(facts.now.model.people))
    return is_list_of(names, _people_now(facts, new))


@claim("Deleted: <n> <people>")
def _(facts, count):
    old, new = facts.then.model.people, facts.now.model.people
    return count == sum(
        each.exists and each.owner == at and not new[at].exists for at, each in enumerate(old)
    )


@claim("Merged: <who>")
def _(facts, text):
    old, new = facts.then.model.people, facts.now.model.people
    was = [each.owner for each in old] + list(range(len(old), len(new)))
    place = {each.name: at for at, each in enumerate(new)}
    said = {
        (was[place[alias]], place[kept])
        for aliases, kept in re.findall(r"(.+?) into (\w+)", text)
        for alias in re.findall(r"P\d+", aliases)
    }
    return said == {
        (was[at], each.owner)
        for at, each in enumerate(new)
        if each.exists and was[at] != was[each.owner]
    }


@claim("Split: <who>")
def _(facts, names):
    old, new = facts.then.model.people, facts.now.model.people
    split = {
        each.owner
        for at, each in enumerate(old)
        if each.exists and new[at].owner != new[each.owner].owner
    }
    return is_list_of(names, [old[at].name for at in split])


@claim("Weights changed: <who>")
def _(facts, names):
    old, new = facts.then.model.people, facts.now.model.people
    weights = [each.weight for each in old + new[len(old) :]]
    changed = [
        at
        for at, person in enumerate(new)
        if (own := [place for place, each in enumerate(new) if each.owner == at])
        and max(weights[place] for place in own) != max(new[place].weight for place in own)
        and (at < len(old) or len(own) > 1)
    ]
    return is_list_of(names, _people_now(facts, changed))


@claim("Ties (removed|restored|added): <who>")
def _(facts, what, names):
    old, model, found = facts.then.model.rows, facts.now.model, set()
    for tie in {
        model.tie_of(row) for row in model.rows if row.exists and len(model.tie_of(row)) == 2
    }:
        earlier = [row for at, row in enumerate(old) if row.exists and model.tie_of(row) == tie]
        was_gone = bool(earlier) and all(row.gone for row in earlier)
        is_gone = all(row.gone for row in model.rows_of(tie))
        if {"added": not earlier, "removed": is_gone > was_gone, "restored": is_gone < was_gone}[
            what
        ]:
            found.add(" – ".join(model.people[at].name for at in sorted(tie)))
    return is_list_of(names, found)


@claim("Records (added|typed over|deleted): <n>")
def _(facts, what, count):
    old, new = facts.then.model.rows, facts.now.model.rows
    both = list(zip(old, new, strict=False))
    return (
        count
        == {
            "added": sum(row.exists for row in new[len(old) :]),
            "typed over": sum(
                now.exists and (now.date, now.strength) != (then.date, then.strength)
                for then, now in both
            ),
            "deleted": sum(then.exists > now.exists for then, now in both),
        }[what]
    )


@claim("A tie's strength(?:: now| is) (the largest .*|the strengths .*|how often .*)")
def _(facts, rule):
    return {"largest": "the largest", "sum": "the strengths", "count": "how"}[
        facts.now.model.rule
    ] in rule


def _is_title_of(title, scope):
    known = {"": "everything", "Date: 2024-01": "January 2024"}
    return title == {**known, "Date: 2024-02..2024-03": "February 2024 to March 2024"}.get(
        scope, scope
    )


@claim("Scope: <who>, in place of <who>")
def _(facts, now, then):
    return _is_title_of(now, facts.now.model.scope) and _is_title_of(then, facts.then.model.scope)


@claim("Scope: <who>", "Only what matches “(.*)”")
def _(facts, title):
    return title == facts.now.model.scope or _is_title_of(title, facts.now.model.scope)


@claim(r"(?:Compared with|Against) (?:the pinned baseline|<who> \(pinned\))")
def _(facts, title):
    return _is_title_of(title or "everything", facts.then.model.scope)
