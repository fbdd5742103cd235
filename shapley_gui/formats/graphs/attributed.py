"""For the formats in which vertices and ties have named values."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.building.ties import Direction
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.limits import MAX_TIES
from shapley_gui.formats.options import NO_COLUMN
from shapley_gui.formats.syntax.names import examples_of, fold_case, made_unique, name_key, quoted
from shapley_gui.formats.syntax.numbers import is_missing, number_or_none
from shapley_gui.notices import counted

_STRENGTH_KEYS = ("weight", "edge weight", "strength", "value")
_RELATION_KEYS = ("relation", "relationship", "interaction", "kind", "type")
_IGNORED_KEYS = frozenset({"id", "key", "edgeid", "directed"})
_END_KEYS = frozenset({"source", "target", "from", "to"})
"""Values of these names may repeat the ends, or say where and when the tie was seen."""
_DIRECTIONS = ("directed", "undirected")
_Values = Mapping[str, str] | None


class _KeyRoles(NamedTuple):
    """What the names of a tie's values mean."""

    strength: str | None
    relation: str | None
    further: list[str]


class AttributedGraph:
    """One network. A tie may come before its vertices."""

    def __init__(self, context: ReadContext, name: str = "") -> None:
        self.context, self.name, self.draft = context, name, NetworkDraft(context)
        self._deferred: list[tuple[str, str, float, Direction, str, _Values]] = []
        self.strength_name: str | None = None
        """A value that the file marks as the strength, whatever it is called."""
        self._non_numeric = 0
        self._roles: dict[tuple[str, ...], _KeyRoles] = {}

    def add_vertex(self, identifier: str | None, line: int) -> int:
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
        source, target = (source or "").strip(), (target or "").strip()
        if not source or not target:
            raise self.context.error(line, "A tie lacks its source or its target.")
        keys = self._roles.get(tuple(values)) or self._find_roles(values, (source, target))
        strength = self._strength(keys.strength, values, line)
        relation = values[keys.relation] if keys.relation else ""
        further = {name: values[name] for name in keys.further} if keys.further else None
        if further and keys.relation and relation.lower() in _DIRECTIONS:
            relation = further[keys.relation] = ""
        listed = Direction.DIRECTED if directed else Direction.UNDIRECTED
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
        names = tuple(values)
        strength = strength_key(self.context, names)
        if strength is None and self.context.options.strength is None:
            strength = self.strength_name if self.strength_name in names else None
        repeated = [name for name in names if fold_case(name) in _END_KEYS and values[name] in ends]
        taken = [strength, *repeated] if len(repeated) > 1 else [strength]
        further = [
            name for name in names if fold_case(name) not in _IGNORED_KEYS and name not in taken
        ]
        self._roles[names] = _KeyRoles(strength, _first_key(names, _RELATION_KEYS), further)
        return self._roles[names]

    def _strength(self, key: str | None, values: Mapping[str, str], line: int) -> float:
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
        context, draft, declared = self.context, self.draft, self.draft.size
        ends = self._deferred_ends()
        for source, target, strength, listed, relation, further in context.cancellable(
            self._deferred
        ):
            draft.ties.add(ends[source], ends[target], strength, listed, relation)
            if further:
                draft.ties.describe_last(further)
        if declared:
            note_undeclared(draft, declared)
        if self._non_numeric:
            context.note(
                f"The strength of {counted(self._non_numeric, 'tie')} is not a number; 1 was taken."
            )
        wanted = context.options.strength
        if (
            wanted
            and fold_case(wanted) != NO_COLUMN
            and not any(keys.strength for keys in self._roles.values())
        ):
            cause = f"The ties have no attribute {quoted(wanted)}."
            raise context.error(0, cause, "Choose one that they have, or none.", ("strength",))
        return draft

    def _deferred_ends(self) -> dict[str, int]:
        """An end that is no id may be another spelling of one, such as 2.0 for 2."""
        context, draft = self.context, self.draft
        names = dict.fromkeys(end for tie in context.cancellable(self._deferred) for end in tie[:2])
        unknown = [name for name in names if name not in draft.index]
        alike = {
            name_key(name): at for name, at in context.cancellable(draft.index.items()) if unknown
        }
        respelt = {
            name: alike[key]
            for name in context.cancellable(unknown)
            if (key := name_key(name)) in alike
        }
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
    if not networks:
        raise context.error(last_line, "The file holds no network.", "Choose another file.")
    names = made_unique([each.name or str(at) for at, each in enumerate(networks, start=1)])
    draft = networks[context.choose_network(names)].finish()
    draft.networks = tuple(names) if len(names) > 1 else ()
    return draft


def strength_key(context: ReadContext, names: Sequence[str]) -> str | None:
    """Which of a tie's values is its strength."""
    wanted = context.options.strength
    if wanted is None:
        return _first_key(names, _STRENGTH_KEYS)
    return None if fold_case(wanted) == NO_COLUMN else _first_key(names, (fold_case(wanted),))


def _first_key(names: Sequence[str], wanted: Sequence[str]) -> str | None:
    return next((name for key in wanted for name in names if fold_case(name) == key), None)


def note_undeclared(draft: NetworkDraft, declared: int) -> None:
    if added := list(islice(draft.index, declared, None)):
        draft.context.note(
            f"Added {counted(len(added), 'person', 'people')} whom ties name but the list of "
            f"people lacks ({examples_of(added)}).",
            added,
        )
