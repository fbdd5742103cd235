"""Finds the nodes and relationships in the results of a Neo4j query, saved as JSON."""

from collections.abc import Iterator

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.json_based.parser import JsonObject, as_text

_IDS = ("identity", "id")


def query_results(
    context: ReadContext, rows: list[object]
) -> tuple[list[JsonObject], list[object]] | None:
    """Returns the distinct nodes and relationships in rows such as {"n": node, "r": relationship}.

    None unless the first row is of this kind. A row may also hold paths and lists.
    """
    first = rows[0] if rows else None
    if not isinstance(first, JsonObject) or first.find_key(*_IDS, "source", "from"):
        return None
    if next(_entities(first), None) is None:
        return None
    nodes: dict[str, JsonObject] = {}
    links: dict[str, JsonObject] = {}
    for entity in context.cancellable(_entities(rows)):
        identifier = as_text(entity.value(*_IDS))
        if "labels" not in entity:
            links.setdefault(identifier, entity)
        elif "properties" in entity or identifier not in nodes:
            nodes[identifier] = entity
    if not links:
        return None
    for entity in (*nodes.values(), *links.values()):
        entity["id"] = entity.pop(entity.find_key(*_IDS) or "")
        for key in [key for key in entity if key.lower().endswith("elementid")]:
            del entity[key]
    return [*nodes.values()], [*links.values()]


def _entities(value: object) -> Iterator[JsonObject]:
    """Yields the nodes and relationships at any depth within a value."""
    if isinstance(value, JsonObject):
        is_relationship = "start" in value and "end" in value and "type" in value
        if value.find_key(*_IDS) and (is_relationship or isinstance(value.get("labels"), list)):
            yield value
        value = [inner for key, inner in value.items() if key != "properties"]
    if isinstance(value, list):
        for inner in value:
            yield from _entities(inner)
