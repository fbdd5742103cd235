"""Finds the nodes and relationships (edges) in the results of a Neo4j query, saved as JSON.

A `JsonObject` is a dict. Its `find_key` returns the first of the given keys that it has, in any
usual letter case, and `value` returns that key's value. Both return None if it has none.
"""

from collections.abc import Iterator

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.json_based.parser import JsonObject, as_text

_IDS = ("identity", "id")


def query_results(
    context: ReadContext, rows: list[object]
) -> tuple[list[JsonObject], list[object]] | None:
    """Returns the distinct nodes and relationships in rows such as {"n": node, "r": relationship}.

    A row may also hold paths and lists. Returns None if the first row is not such a row, or if
    there is no relationship. The returned objects are changed in place: each has its id under "id",
    and loses Neo4j's "elementId" keys.
    """
    first = rows[0] if rows else None
    if not isinstance(first, JsonObject) or first.find_key(*_IDS, "source", "from"):
        return None  # With an id or a source, the row is itself a node or a link.
    if next(_entities(first), None) is None:
        return None
    nodes: dict[str, JsonObject] = {}
    links: dict[str, JsonObject] = {}
    for entity in context.cancellable(_entities(rows)):
        identifier = as_text(entity.value(*_IDS))
        if "labels" not in entity:
            links.setdefault(identifier, entity)
        elif "properties" in entity or identifier not in nodes:
            nodes[identifier] = entity  # Prefers a copy of the node that has its properties.
    if not links:
        return None
    for entity in (*nodes.values(), *links.values()):
        entity["id"] = entity.pop(entity.find_key(*_IDS) or "")
        for key in [key for key in entity if key.lower().endswith("elementid")]:
            del entity[key]
    return [*nodes.values()], [*links.values()]


def _entities(value: object) -> Iterator[JsonObject]:
    """Yields the nodes and relationships at any depth within a value, except under "properties"."""
    if isinstance(value, JsonObject):
        is_relationship = "start" in value and "end" in value and "type" in value
        if value.find_key(*_IDS) and (is_relationship or isinstance(value.get("labels"), list)):
            yield value
        value = [inner for key, inner in value.items() if key != "properties"]
    if isinstance(value, list):
        for inner in value:
            yield from _entities(inner)
