"""Builds a network for the formats in which vertices have ids and ties (edges) have named values.

A tie's values give its strength (its weight) and its relation (its kind, such as "friend"). The
rest, and the relation too, are kept as its "further" values: extra columns of text. A tie's ends
are the ids of its two vertices. A `NetworkDraft` is a network while it is being read. The
`ReadContext` has the user's reading options, makes errors and collects notices for the user. `line`
is always the line of the file to name in an error.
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
"""Values with these names either repeat the tie's ends, or are data such as a place or a date."""
_DIRECTIONS = ("directed", "undirected")
_DIRECTED, _UNDIRECTED = Direction.DIRECTED, Direction.UNDIRECTED  # An enum is slow to look up.
_Values = Mapping[str, str] | None


class _KeyRoles(NamedTuple):
    """The keys of a tie's strength and relation (None if absent), and of its further values."""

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
        """The key of the strength, if the file marks one. Used where no key has a usual name."""
        self._non_numeric = 0
        """How many ties have a word in place of their strength."""
        self._roles: dict[tuple[str, ...], _KeyRoles] = {}
        """A cache of the roles by the keys of a tie's values."""

    def add_vertex(self, identifier: str | None, line: int) -> int:
        """Adds a vertex and returns its index, from 0. Raises if the id is missing or taken."""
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
        """Adds a tie between two ids, or defers it if either is not a vertex yet.

        Raises if an end is missing.
        """
        source, target = (source or "").strip(), (target or "").strip()
        if not source or not target:
            raise self.context.error(line, "A tie lacks its source or its target.")
        roles = self._roles.get(tuple(values)) or self._find_roles(values, (source, target))
        strength = self._strength(roles.strength, values, line)
        relation = values[roles.relation] if roles.relation else ""
        further = {name: values[name] for name in roles.further} if roles.further else None
        if further and roles.relation and relation.lower() in _DIRECTIONS:
            relation = further[roles.relation] = ""  # Gephi's "Type" is only the direction.
        direction = _DIRECTED if directed else _UNDIRECTED
        index = self.draft.index
        if source in index and target in index:
            self.draft.ties.add(index[source], index[target], strength, direction, relation)
            if further:
                self.draft.ties.describe_last(further)
        else:
            self._deferred.append((source, target, strength, direction, relation, further))
            if len(self._deferred) > MAX_TIES:
                self.context.check_limit(len(self._deferred), "ties", line)

    def _find_roles(self, values: Mapping[str, str], ends: tuple[str, str]) -> _KeyRoles:
        """Returns which keys are the strength, the relation and further values.

        The result is cached for all later ties with the same keys.
        """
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
        """Returns the tie's strength: the number under `key`, or 1 if there is none.

        A number sets the draft's `has_strengths`. A word raises if the key is "weight" or was
        chosen by the user, and is otherwise counted for a notice.
        """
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
        """Adds the deferred ties, notes what was guessed, and returns the draft.

        Raises if no tie has the value that the user chose as the strength.
        """
        context, draft, declared = self.context, self.draft, self.draft.size
        ends = self._deferred_ends()
        deferred = context.cancellable(self._deferred)
        for source, target, strength, direction, relation, further in deferred:
            draft.ties.add(ends[source], ends[target], strength, direction, relation)
            if further:
                draft.ties.describe_last(further)
        note_undeclared(draft, declared)
        if self._non_numeric:
            ties = counted(self._non_numeric, "tie")
            context.note(f"The strength of {ties} is not a number; 1 was taken.")
        if not any(roles.strength for roles in self._roles.values()):
            refuse_missing_strength(context)
        return draft

    def _deferred_ends(self) -> dict[str, int]:
        """Returns the vertex index of each end of the deferred ties, and adds the new vertices.

        An end that is not an id may be another spelling of one, such as 2.0 for 2. It is then
        matched to that vertex, with a notice.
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
    """Finishes and returns the network that the user chose, or else the first.

    If there are several, the draft gets all their names. If there is none, raises at `last_line`.
    """
    if not networks:
        raise context.error(last_line, "The file holds no network.", "Choose another file.")
    chosen, offered = context.choose_network([network.name for network in networks])
    draft = networks[chosen].finish()
    draft.networks = offered
    return draft


def strength_key(context: ReadContext, names: Sequence[str]) -> str | None:
    """Returns which of `names` holds the strength: the user's choice, or else a usual name.

    None if it is not among them, or if the user chose to read no strengths.
    """
    wanted = context.options.strength
    if wanted is None:
        return _first_key(names, _STRENGTH_KEYS)
    return None if fold_case(wanted) == NO_COLUMN else _first_key(names, (fold_case(wanted),))


def refuse_missing_strength(context: ReadContext) -> None:
    """Raises if the user chose a strength by name. Call it when the ties have no such value."""
    wanted = context.options.strength
    if wanted and fold_case(wanted) != NO_COLUMN:
        cause = f"The ties have no attribute {quoted(wanted)}."
        raise context.error(0, cause, "Choose one that they have, or none.", ("strength",))


def _first_key(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    """Returns the one of `names` that comes earliest in `wanted`, ignoring case, or None."""
    return next((name for key in wanted for name in names if fold_case(name) == key), None)


def note_undeclared(draft: NetworkDraft, declared: int) -> None:
    """Adds a notice about vertices that ties name but the file's list of vertices lacks.

    They are those after the first `declared`. A file with no such list (0) gets no notice.
    """
    if declared and (added := list(islice(draft.index, declared, None))):
        people = counted(len(added), "person", "people")
        text = f"Added {people} whom ties name but the list of people lacks ({examples_of(added)})."
        draft.context.note(text, added)
