"""Neo4j's exports: APOC's single CSV file, and the results of a query in JSON."""

from collections.abc import Iterator

from shapley_gui.formats.building.draft import Draft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph
from shapley_gui.formats.grids.delimited import split_text
from shapley_gui.formats.syntax.json_reading import JsonObject, as_text

NEO4J_CSV_START = r'\s*+"?_id"?([,;\t])"?_labels"?\1.*\b_start"?\1"?_end\b'
_IDS = ("identity", "id")


def read_neo4j_csv(context: ReadContext, text: str) -> Draft:
    """A row describes a node in the columns before `_start`, or else a relationship in the rest."""
    grid = split_text(context.part(0, 0.4), text, "")
    header = grid.rows[0]
    if "_start" not in header:
        raise context.error(1, 'The header has no column "_start".', options=("separator",))
    start = header.index("_start")
    of_nodes = ["labels", *header[2:start]]
    kind = "relationship" if "type" in header[start:] else "type"
    of_ties = [kind if name == "_type" else name for name in header[start + 2 :]]
    network = AttributedGraph(context)
    for number, row in context.each(zip(grid.numbers[1:], grid.rows[1:], strict=True)):
        cells = [*row, *[""] * (len(header) - len(row))]
        if cells[0]:
            values = dict(zip(of_nodes, [cells[1].lstrip(":"), *cells[2:]], strict=False))
            network.draft.describe(network.add_vertex(cells[0], number), values, number)
        else:
            values = dict(zip(of_ties, cells[start + 2 :], strict=False))
            network.add_tie(cells[start], cells[start + 1], values, True, number)
    return network.finished()


def query_results(
    context: ReadContext, rows: list[object]
) -> tuple[list[JsonObject], list[object]] | None:
    """The distinct nodes and relationships in rows such as {"n": node, "r": relationship}.

    None unless the first row is of this kind. A row may also hold paths and lists.
    """
    if not rows or not isinstance(rows[0], JsonObject) or rows[0].field(*_IDS, "source", "from"):
        return None
    if next(_entities(rows[0]), None) is None:
        return None
    nodes: dict[str, JsonObject] = {}
    links: dict[str, object] = {}
    for entity in context.each(_entities(rows)):
        identifier = as_text(entity.value(*_IDS))
        if "labels" not in entity:
            links.setdefault(identifier, entity)
        elif "properties" in entity or identifier not in nodes:
            nodes[identifier] = entity
    for each in (*nodes.values(), *links.values()) if links else ():
        assert isinstance(each, JsonObject)
        each["id"] = each.pop(each.field(*_IDS) or "")
        for key in [key for key in each if key.lower().endswith("elementid")]:
            del each[key]
    return ([*nodes.values()], [*links.values()]) if links else None


def _entities(value: object) -> Iterator[JsonObject]:
    """The nodes and relationships at any depth within a value."""
    if isinstance(value, JsonObject):
        is_relationship = "start" in value and "end" in value and "type" in value
        if value.field(*_IDS) and (is_relationship or isinstance(value.get("labels"), list)):
            yield value
        value = [inner for key, inner in value.items() if key != "properties"]
    if isinstance(value, list):
        for inner in value:
            yield from _entities(inner)
