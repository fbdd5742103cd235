"""Builds a network for the formats in which vertices have ids and ties have named values.

A tie's values give its strength (its weight) and its relation (its kind, such as "friend"). They
are also kept as further columns. A `NetworkDraft` is a network while it is being read.
"""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.ties import Direction
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.options import NO_COLUMN
from shapley_gui.formats.syntax.names import examples_of, fold_case, name_key, quoted
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.notices import counted

_STRENGTH_KEYS = ("weight", "edge weight", "strength", "value")
_RELATION_KEYS = ("relation", "relationship", "interaction", "kind", "type")
_IGNORED_KEYS = frozenset({"id", "key", "edgeid", "directed"})
_END_KEYS = frozenset({"source", "target", "from", "to"})
"""Values of these names may repeat the ends, or say where and when the tie was seen."""
_DIRECTIONS = ("directed", "undirected")
_DIRECTED, _UNDIRECTED = Direction.DIRECTED, Direction.UNDIRECTED  # An enum is slow to look up.
_Values = Mapping[str, str] | None


class _KeyRoles(NamedTuple):
    """Which of a tie's values is its strength, which its relation, and which are kept."""

    strength: str | None
    relation: str | None
    further: list[str]


class AttributedGraph:
    """One network of a file. A tie that comes before its vertices is deferred until `finish`."""

    def __init__(self, context: ReadContext, name: str = "") -> None:
        self.context, self.name, self.draft = context, name, NetworkDraft(context)
        self._deferred: list[tuple[str, str, float, Direction, str, _Values]] = []
        """The source, target, strength, direction, relation and further values of each."""
        self.strength_name: str | None = None
        """A value that the file marks as the strength, whatever it is called."""
        self._non_numeric = 0
        """How many ties have a word in place of their strength."""
        self._roles: dict[tuple[str, ...], _KeyRoles] = {}

    def add_vertex(self, identifier: str | None, line: int) -> int:
        """Adds a vertex and returns its position. Refuses an id that is missing or taken."""
        identifier = (identifier or "").strip()
        if not identifier:
            raise self.context.error(line, "A person has no id.")
        if identifier in self.draft.index:
            raise self.context.error(line, f"Two people have the id {quoted(identifier)}.")
        return self.draft.vertex(identifier)

    def add_tie(
        self,
        source: str | None,
        target: str | None,
        values: Mapping[str, str],
        directed: bool,
        line: int,
    ) -> None:
        """Adds a tie between two ids, with the values that the file gives it."""
        source, target = (source or "").strip(), (target or "").strip()
        if not source or not target:
            raise self.context.error(line, "A tie lacks its source or its target.")
        roles = self._roles.get(tuple(values)) or self._find_roles(values, (source, target))
        strength = self._strength(roles.strength, values, line)
        relation = values[roles.relation] if roles.relation else ""
        further = {name: values[name] for name in roles.further} if roles.further else None
        if further and roles.relation and relation.lower() in _DIRECTIONS:
            relation = further[roles.relation] = ""  # Gephi's "Type" is no relation.
        listed = _DIRECTED if directed else _UNDIRECTED
        index = self.draft.index
        if source in index and target in index:
            self.draft.ties.add(index[source], index[target], strength, listed, relation)
            if further:
                self.draft.ties.describe_last(further)
        else:
            self._deferred.append((source, target, strength, listed, relation, further))
            if len(self._deferred) > MAX_TIES:
                self.context.check_limit(len(self._deferred), "ties", line)

    def _find_roles(self, values: Mapping[str, str], ends: tuple[str, str]) -> _KeyRoles:
        """Works out the roles of these keys, and caches them for other ties with the same keys."""
        names = tuple(values)
        strength = strength_key(self.context, names)
        if strength is None and self.context.options.strength is None:
            strength = self.strength_name if self.strength_name in names else None
        # Values that only repeat both ends are not kept.
        repeated = [name for name in names if fold_case(name) in _END_KEYS and values[name] in ends]
        taken = [strength, *repeated] if len(repeated) > 1 else [strength]
        further = [key for key in names if fold_case(key) not in _IGNORED_KEYS and key not in taken]
        self._roles[names] = _KeyRoles(strength, _first_key(names, _RELATION_KEYS), further)
        return self._roles[names]

    def _strength(self, key: str | None, values: Mapping[str, str], line: int) -> float:
        """Returns the tie's strength: the value under `key`, or 1 if there is no number."""
        if key is None:
            return 1.0
        strength = number_or_none(values[key], self.context.options.decimal)
        if strength is not None:
            self.draft.ties.has_strengths = True
            return strength
        if not is_missing(values[key]):
            # A "value" or "strength" that nobody asked for may be a word such as "close".
            if key.lower() == "weight" or self.context.options.strength is not None:
                raise self.context.not_a_number(values[key], "strength", line)
            self._non_numeric += 1
        return 1.0

    def finish(self) -> NetworkDraft:
        """Adds the deferred ties, notes what was guessed, and returns the draft."""
        context, draft, declared = self.context, self.draft, self.draft.size
        ends = self._deferred_ends()
        deferred = context.cancellable(self._deferred)
        for source, target, strength, listed, relation, further in deferred:
            draft.ties.add(ends[source], ends[target], strength, listed, relation)
            if further:
                draft.ties.describe_last(further)
        note_undeclared(draft, declared)
        if self._non_numeric:
            ties = counted(self._non_numeric, "tie")
            context.note(f"The strength of {ties} is not a number; 1 was taken.")
        wanted = context.options.strength
        is_found = any(roles.strength for roles in self._roles.values())
        if wanted and fold_case(wanted) != NO_COLUMN and not is_found:
            cause = f"The ties have no attribute {quoted(wanted)}."
            raise context.error(0, cause, "Choose one that they have, or none.", ("strength",))
        return draft

    def _deferred_ends(self) -> dict[str, int]:
        """Returns the vertex of each end of a deferred tie, and adds those that are new.

        An end that is no id may be another spelling of one, such as 2.0 for 2.
        """
        context, draft = self.context, self.draft
        ties = context.cancellable(self._deferred)
        names = dict.fromkeys(end for tie in ties for end in tie[:2])
        unknown = [name for name in names if name not in draft.index]
        known = context.cancellable(draft.index.items()) if unknown else ()
        by_key = {name_key(name): vertex for name, vertex in known}
        keyed = ((name, name_key(name)) for name in context.cancellable(unknown))
        respelt = {name: by_key[key] for name, key in keyed if key in by_key}
        if listed := list(respelt):
            found = counted(len(listed), "other spelling")
            context.note(f"Matched {found} of an id in the ties ({examples_of(listed)}).", listed)
        return {
            name: respelt[name] if name in respelt else draft.vertex(name)
            for name in context.cancellable(names)
        }


def chosen_network(
    context: ReadContext, networks: Sequence[AttributedGraph], last_line: int
) -> NetworkDraft:
    """Finishes and returns the network that the user chose, or else the first."""
    if not networks:
        raise context.error(last_line, "The file holds no network.", "Choose another file.")
    chosen, offered = context.choose_network([network.name for network in networks])
    draft = networks[chosen].finish()
    draft.networks = offered
    return draft


def strength_key(context: ReadContext, names: Sequence[str]) -> str | None:
    """Returns the name of the tie's strength: the one that the user chose, or a usual one."""
    wanted = context.options.strength
    if wanted is None:
        return _first_key(names, _STRENGTH_KEYS)
    return None if fold_case(wanted) == NO_COLUMN else _first_key(names, (fold_case(wanted),))


def _first_key(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """Returns the name, in any letter case, that comes earliest in `wanted`."""
    return next((name for key in wanted for name in names if fold_case(name) == key), None)


def note_undeclared(draft: NetworkDraft, declared: int) -> None:
    """Notes the vertices after the first `declared`, which only ties name, if any were declared."""
    if declared and (added := list(islice(draft.index, declared, None))):
        people = counted(len(added), "person", "people")
        text = f"Added {people} whom ties name but the list of people lacks ({examples_of(added)})."
        draft.context.note(text, added)
