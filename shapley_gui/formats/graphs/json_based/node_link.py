"""Networks in JSON: node-link (networkx, d3, sigma, vis.js), JSON Graph and Cytoscape.

JSON Lines is read as the list of its lines: vertices and ties, as Neo4j exports them, or networks.
"""

from collections.abc import Callable
from typing import Any

from shapley_gui.formats.building.draft import NetworkDraft
from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.graphs.attributed import AttributedGraph, chosen_network
from shapley_gui.formats.graphs.json_based.neo4j import query_results
from shapley_gui.formats.graphs.json_based.parser import JsonObject, as_text, parse_json
from shapley_gui.formats.limits import MAX_VERTICES
from shapley_gui.formats.syntax.names import made_unique
from shapley_gui.formats.syntax.numbers import count_or_none

_SOURCES, _TARGETS = ("source", "from"), ("target", "to")
_END_KEYS = (("source", "target"), ("from", "to"), ("start", "end"), ("startNode", "endNode"))
_LISTS_OF_TIES = ("links", "edges", "relationships", "rels")
_IDS, _NAMES = ("id", "key"), ("name", "label")
_WRAPPERS = ("data", "attributes", "metadata", "properties")
_SHADOWED = "\0"
"""The key under which an unwrapped entry keeps the inner values whose names it has itself."""
_ROLE_KEYS = ("group", "type")
_VERTEX_ROLES = frozenset({"node", "nodes", "vertex"})
_TIE_ROLES = frozenset({"edge", "edges", "link", "relationship"})
_Tie = tuple[str, str, JsonObject]


def read_json(context: ReadContext, text: str) -> NetworkDraft:
    context.check_limit(text.count('"target"'), "ties")  # Sooner than parsing would find it.
    document = parse_json(context.part(0, 0.4), text)
    graphs = document.value("graphs") if isinstance(document, JsonObject) else None
    if isinstance(document, list) and document and all(map(_is_whole_network, document[:2])):
        graphs = document
    return chosen_network(
        context,
        [
            _read_graph(context, graph)
            for graph in (graphs if isinstance(graphs, list) else [document])
        ],
        1,
    )


def _is_whole_network(item: object) -> bool:
    return isinstance(item, JsonObject) and isinstance(item.value(*_LISTS_OF_TIES), list)


def _read_graph(context: ReadContext, graph: object) -> AttributedGraph:
    if isinstance(graph, JsonObject) and not graph.find_key("nodes", "elements"):
        inner = graph.value("graph")
        graph = inner if isinstance(inner, JsonObject) and inner.find_key("nodes") else graph
    nodes, links = _nodes_and_links(context, graph)
    context.check_limit(len(links), "ties")
    about = graph if isinstance(graph, JsonObject) else JsonObject()
    network = AttributedGraph(context, as_text(about.value(*_NAMES, "id")))
    ties = [_as_tie(context, link) for link in context.cancellable(links)]
    identifiers = _add_vertices(network, nodes)
    end = _end_resolver(context, nodes, identifiers, ties)
    directed = about.value("directed") is True
    for count, (source, target, link) in enumerate(ties):
        if not count % 2000:
            context.report(0.5 + count / len(ties) / 2)
        ends = end(source, link.line), end(target, link.line)
        network.add_tie(
            *ends, _text_values(link), link.get("directed", directed) is True, link.line
        )
    return network


def _nodes_and_links(context: ReadContext, graph: object) -> tuple[list[JsonObject], list[object]]:
    if isinstance(graph, JsonObject) and graph.find_key("elements"):
        graph = graph.value("elements")
    if isinstance(graph, list):  # Cytoscape's mixed list, or ties alone.
        context.check_limit(len(graph) - MAX_VERTICES, "ties")
        if results := query_results(context, graph):
            return [_as_node(node, 0) for node in results[0]], results[1]
        nodes: list[Any] = []
        links: list[object] = []
        for item in context.cancellable(graph):
            (nodes if _is_vertex(item) else links).append(item)
        if links:
            return nodes, links
    elif isinstance(graph, JsonObject):
        listed = (
            graph.value(*_LISTS_OF_TIES)
            if graph.find_key(*_LISTS_OF_TIES)
            else _adjacency_links(graph)
        )
        if isinstance(listed, list):
            return _nodes(context, graph), listed
    raise context.error(
        1,
        'This JSON is not a network: it has no list of "links" or "edges".',
        "Export the network as node-link or Cytoscape JSON, or as GraphML.",
    )


def _is_vertex(item: object) -> bool:
    """Whether an entry of a mixed list says that it is a vertex, or else has no source.

    A vertex is unwrapped too.
    """
    if not isinstance(item, JsonObject):
        return False
    for key in _ROLE_KEYS:
        role = as_text(item[key]).lower() if key in item else ""
        if role in _TIE_ROLES:
            if "start" not in item:  # Neo4j's relationships are told by it later on.
                del item[key]
            return False
        if role in _VERTEX_ROLES:
            del item[key]
            _flatten(item)
            return True
    if "source" in item and "target" in item:
        return False
    if (keys := _end_keys(item)) and (keys[0] != "start" or "properties" in item):
        return False
    _flatten(item)
    is_named = item.find_key(*_IDS) is not None and item.find_key(*_NAMES) is not None
    return not item.find_key(*_SOURCES) or (is_named and not item.find_key(*_TARGETS))


def _adjacency_links(graph: JsonObject) -> list[object] | None:
    """The ties of networkx's adjacency form, which lists each vertex's neighbours."""
    nodes, lists = graph.value("nodes"), graph.value("adjacency")
    if not isinstance(nodes, list) or not isinstance(lists, list) or len(nodes) != len(lists):
        return None
    links: list[object] = []
    for node, neighbours in zip(nodes, lists, strict=True):
        for link in neighbours if isinstance(neighbours, list) else [neighbours]:
            if isinstance(link, JsonObject):
                link.update(source=node, target=link.get("id"))
            links.append(link)
    return links


def _nodes(context: ReadContext, graph: JsonObject) -> list[JsonObject]:
    listed = graph.value("nodes", "vertices") or []
    if isinstance(listed, JsonObject):  # By id, as in JSON Graph 2.
        return [
            _as_node(node, graph.line, id=key) for key, node in context.cancellable(listed.items())
        ]
    if not isinstance(listed, list):
        raise context.error(graph.line, 'The "nodes" are not a list.')
    context.check_limit(len(listed), "vertices")
    return [_as_node(node, graph.line) for node in context.cancellable(listed)]


def _as_node(node: object, line: int, **given: object) -> JsonObject:
    if not isinstance(node, JsonObject):
        node = _new_object(line, id=node)
    if node.get("type") == "node" and "labels" in node:  # As Neo4j marks them.
        del node["type"]
    _flatten(node).update(given)
    return node


def _new_object(line: int, **values: object) -> JsonObject:
    entry = JsonObject(values)
    entry.line = line
    return entry


def _flatten(item: JsonObject) -> JsonObject:
    """Lifts what Cytoscape and others keep in an inner object."""
    if not item.keys().isdisjoint(_WRAPPERS):
        for wrapper in _WRAPPERS:
            if isinstance(inner := item.get(wrapper), JsonObject):
                del item[wrapper]
                if shadowed := {key: inner[key] for key in inner if key in item}:
                    item[_SHADOWED] = {k: v for k, v in shadowed.items() if v != item[k]}
                item.update(inner | item)
    return item


def _as_tie(context: ReadContext, link: object) -> _Tie:
    if isinstance(link, list) and len(link) in (2, 3):
        link = _new_object(0, **dict(zip(("source", "target", "weight"), link, strict=False)))
    if not isinstance(link, JsonObject):
        raise context.error(0, "The list of ties holds something that is not a tie.")
    if isinstance(source := link.get("source"), str) and isinstance(link.get("target"), str):
        del link["source"]  # By far the most usual.
        return as_text(source), as_text(link.pop("target")), _flatten(link)
    keys = _end_keys(link) or _end_keys(_flatten(link))
    if keys is None:
        return _end_text(link.value(*_SOURCES)), _end_text(link.value(*_TARGETS)), link
    source, target = _end_text(link.pop(keys[0])), _end_text(link.pop(keys[1]))
    if link.get("type") == "relationship" and keys[0] == "start":
        link["type"] = link.pop("label", "")
    inner = link.get("properties")
    if "type" in link and isinstance(inner, JsonObject) and "type" in inner:
        link["relationship"] = link.pop("type")
    return source, target, _flatten(link)


def _end_keys(link: JsonObject) -> tuple[str, str] | None:
    """The first two keys that name the ends of a tie, in the file's spelling."""
    for keys in _END_KEYS:
        if (one := link.find_key(keys[0])) and (other := link.find_key(keys[1])):
            return one, other
    return None


def _end_text(end: object) -> str:
    """Once d3 has drawn a network, an end is the whole node."""
    return as_text(end.value(*_IDS, "index", *_NAMES) if isinstance(end, JsonObject) else end)


def _text_values(entry: JsonObject) -> dict[str, str]:
    """As texts. A shadowed value takes its name once the entry's own has been removed."""
    if _SHADOWED in entry and isinstance(shadowed := entry.pop(_SHADOWED), dict):
        entry.update({f"{key} (2)" if key in entry else key: shadowed[key] for key in shadowed})
    return {key if key.isascii() else as_text(key): as_text(value) for key, value in entry.items()}


def _add_vertices(network: AttributedGraph, nodes: list[JsonObject]) -> list[str]:
    """Returns their ids: as given, or else the names, or else the positions from 0."""
    context = network.context
    context.check_limit(len(nodes), "vertices")
    names = [
        as_text(node.value(*_NAMES)) or str(at)
        for at, node in context.cancellable(enumerate(nodes))
    ]
    identifiers = []
    for node, name in context.cancellable(zip(nodes, made_unique(names), strict=True)):
        key, rest = node.find_key(*_IDS), JsonObject(node)
        identifiers.append(as_text(rest.pop(key)) if key else name)
        vertex = network.add_vertex(identifiers[-1], node.line)
        network.draft.describe(vertex, _text_values(rest), node.line)
        if isinstance(position := node.get("position"), JsonObject):
            x, y = as_text(position.get("x")), as_text(position.get("y"))
            network.draft.locate(vertex, x, y, downward=True)
    return identifiers


def _end_resolver(
    context: ReadContext, nodes: list[JsonObject], identifiers: list[str], ties: list[_Tie]
) -> Callable[[str, int], str]:
    """Ends are ids, names, or (in d3) positions in the list of nodes: whichever fits them all."""
    ends = {end for source, target, _ in context.cancellable(ties) for end in (source, target)}
    has_ids = any(node.find_key(*_IDS) for node in context.cancellable(nodes))
    positions = {str(at): identifier for at, identifier in enumerate(identifiers)}
    by_name = {
        as_text(node.value(*_NAMES)): identifier
        for node, identifier in context.cancellable(zip(nodes, identifiers, strict=True))
    }
    if has_ids and ends <= set(identifiers):
        return lambda end, _: end
    ids_are_numbers = has_ids and all(map(str.isdigit, identifiers))
    if ends <= positions.keys() and (
        not ids_are_numbers or ("0" in ends and "0" not in identifiers)
    ):
        return lambda end, _: positions[end]
    if ends <= by_name.keys() and len(by_name) == len(nodes):
        return lambda end, _: by_name[end]

    def checked(end: str, line: int) -> str:
        if nodes and not has_ids and (count_or_none(end) or 0) >= len(nodes):
            raise context.error(
                line, f"A tie names node {end}, but they count from 0 to {len(nodes) - 1}."
            )
        return end if has_ids else positions.get(end, end)

    return checked
