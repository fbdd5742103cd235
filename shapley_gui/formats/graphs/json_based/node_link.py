"""Reads networks in JSON: node-link (networkx, d3, sigma, vis.js), JSON Graph and Cytoscape.

JSON Lines is read as the list of its lines: vertices and ties, as Neo4j exports them, or networks.
A tie is an edge, and its ends are its source and target. A "node" or "link" here is the file's
entry for a vertex or a tie. To flatten an entry is to move the values of inner objects such as
"data" up into it. Entries are changed as they are read: ends and markers such as "type": "node" are
removed, so that only the attributes remain.

A `JsonObject` is a dict that knows its `line`. Its `find_key` returns the first of the given keys
that it has, in any usual letter case, and `value` returns that key's value; both None otherwise.
"""

from collections.abc import Callable
from operator import itemgetter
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
"""The key under which a flattened entry keeps inner values whose keys clash with its own."""
_ROLE_KEYS = ("group", "type")
"""The keys that may mark an entry of a mixed list as a vertex or a tie."""
_VERTEX_ROLES = frozenset({"node", "nodes", "vertex"})
_TIE_ROLES = frozenset({"edge", "edges", "link", "relationship"})
_Tie = tuple[str, str, JsonObject]
"""The source, the target, and the link with its other values."""


def read_json(context: ReadContext, text: str) -> NetworkDraft:
    """Reads the network that the user chose, or else the first. A document may hold several."""
    context.check_limit(text.count('"target"'), "ties")  # Fails faster than parsing would.
    document = parse_json(context.part(0, 0.4), text)
    graphs = document.value("graphs") if isinstance(document, JsonObject) else None
    if isinstance(document, list) and document and all(map(_is_whole_network, document[:2])):
        graphs = document
    graphs = graphs if isinstance(graphs, list) else [document]
    return chosen_network(context, [_read_graph(context, graph) for graph in graphs], 1)


def _is_whole_network(item: object) -> bool:
    """Whether an entry has a list of ties of its own."""
    return isinstance(item, JsonObject) and isinstance(item.value(*_LISTS_OF_TIES), list)


def _read_graph(context: ReadContext, graph: object) -> AttributedGraph:
    """Reads the vertices and ties of one network, which may be wrapped as {"graph": ...}."""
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
    for source, target, link in context.part(0.5, 1).with_progress(ties):
        ends = end(source, link.line), end(target, link.line)
        values = _text_values(link)
        network.add_tie(*ends, values, link.get("directed", directed) is True, link.line)
    return network


def _nodes_and_links(context: ReadContext, graph: object) -> tuple[list[JsonObject], list[object]]:
    """Returns a network's nodes, flattened, and its links, wherever its dialect keeps them.

    Raises if it has no list of links.
    """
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
        key = graph.find_key(*_LISTS_OF_TIES)
        listed = graph[key] if key else _adjacency_links(graph)
        if isinstance(listed, list):
            return _nodes(context, graph), listed
    raise context.error(
        1,
        'This JSON is not a network: it has no list of "links" or "edges".',
        "Export the network as node-link or Cytoscape JSON, or as GraphML.",
    )


def _is_vertex(item: object) -> bool:
    """Whether an entry of a mixed list of nodes and links is a node.

    A marker such as "group": "nodes" decides, and is removed. Without one, an entry is a node if it
    names no source, or has an id and a name but no target. A node is flattened in place, and a link
    may be.
    """
    if not isinstance(item, JsonObject):
        return False
    for key in _ROLE_KEYS:
        role = as_text(item[key]).lower() if key in item else ""
        if role in _TIE_ROLES:
            if "start" not in item:  # `_as_tie` needs the marker of a Neo4j relationship.
                del item[key]
            return False
        if role in _VERTEX_ROLES:
            del item[key]
            _flatten(item)
            return True
    if "source" in item and "target" in item:
        return False
    # "start" and "end" may be the dates of a vertex, except in Neo4j, which has "properties".
    if (keys := _end_keys(item)) and (keys[0] != "start" or "properties" in item):
        return False
    _flatten(item)
    is_named = item.find_key(*_IDS) is not None and item.find_key(*_NAMES) is not None
    return not item.find_key(*_SOURCES) or (is_named and not item.find_key(*_TARGETS))


def _adjacency_links(graph: JsonObject) -> list[object] | None:
    """Returns the links of networkx's adjacency format, or None if the graph has another format.

    Each entry for a neighbour becomes a link: it is given a source and a target in place.
    """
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
    """Returns the flattened nodes of a graph, which lists them or keeps them by id."""
    listed = graph.value("nodes", "vertices") or []
    if isinstance(listed, JsonObject):  # By id, as in JSON Graph 2.
        by_id = context.cancellable(listed.items())
        return [_as_node(node, graph.line, id=key) for key, node in by_id]
    if not isinstance(listed, list):
        raise context.error(graph.line, 'The "nodes" are not a list.')
    context.check_limit(len(listed), "vertices")
    return [_as_node(node, graph.line) for node in context.cancellable(listed)]


def _as_node(node: object, line: int, **given: object) -> JsonObject:
    """Returns a node as a flat object, updated with the `given` values.

    A bare value becomes an object with that id, on the given `line`.
    """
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
    """Moves the values of inner objects such as "data" up into the entry, and returns it.

    Where both have a key, the entry's value stays, and a different inner one goes to `_SHADOWED`.
    """
    if not item.keys().isdisjoint(_WRAPPERS):
        for wrapper in _WRAPPERS:
            if isinstance(inner := item.get(wrapper), JsonObject):
                del item[wrapper]
                if shadowed := {key: inner[key] for key in inner if key in item}:
                    item[_SHADOWED] = {k: v for k, v in shadowed.items() if v != item[k]}
                item.update(inner | item)
    return item


def _as_tie(context: ReadContext, link: object) -> _Tie:
    """Returns the source, the target and the flattened rest of a link. A missing end is "".

    A link is an object, from which the ends are removed, or a list [source, target, weight], whose
    weight is optional. Raises for anything else.
    """
    if isinstance(link, list) and len(link) in (2, 3):
        link = _new_object(0, **dict(zip(("source", "target", "weight"), link, strict=False)))
    if not isinstance(link, JsonObject):
        raise context.error(0, "The list of ties holds something that is not a tie.")
    if isinstance(source := link.get("source"), str) and isinstance(link.get("target"), str):
        del link["source"]  # The fast path, for by far the most common form.
        return as_text(source), as_text(link.pop("target")), _flatten(link)
    keys = _end_keys(link) or _end_keys(_flatten(link))
    if keys is None:
        return _end_text(link.value(*_SOURCES)), _end_text(link.value(*_TARGETS)), link
    source, target = _end_text(link.pop(keys[0])), _end_text(link.pop(keys[1]))
    if link.get("type") == "relationship" and keys[0] == "start":  # As in Neo4j's APOC export.
        link["type"] = link.pop("label", "")
    inner = link.get("properties")
    if "type" in link and isinstance(inner, JsonObject) and "type" in inner:
        link["relationship"] = link.pop("type")  # Frees the key "type" for the property.
    return source, target, _flatten(link)


def _end_keys(link: JsonObject) -> tuple[str, str] | None:
    """Returns the first pair of `_END_KEYS` that the link has, in the file's spelling, or None."""
    for keys in _END_KEYS:
        if (one := link.find_key(keys[0])) and (other := link.find_key(keys[1])):
            return one, other
    return None


def _end_text(end: object) -> str:
    """Returns the id in an end of a tie. Once d3 has drawn a network, an end is the whole node."""
    return as_text(end.value(*_IDS, "index", *_NAMES) if isinstance(end, JsonObject) else end)


def _text_values(entry: JsonObject) -> dict[str, str]:
    """Returns an entry's values as texts, after moving its `_SHADOWED` values back into it.

    Such a value gets " (2)" after its key if the entry still has that key.
    """
    if _SHADOWED in entry and isinstance(shadowed := entry.pop(_SHADOWED), dict):
        entry.update({f"{key} (2)" if key in entry else key: shadowed[key] for key in shadowed})
    return {key if key.isascii() else as_text(key): as_text(value) for key, value in entry.items()}


def _add_vertices(network: AttributedGraph, nodes: list[JsonObject]) -> list[str]:
    """Adds the nodes with their attributes and coordinates, and returns their ids.

    A node without an id gets its name, made unique, or else its index in the list, from 0.
    """
    context = network.context
    context.check_limit(len(nodes), "vertices")
    numbered = context.cancellable(enumerate(nodes))
    names = [as_text(node.value(*_NAMES)) or str(at) for at, node in numbered]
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
    """Returns a function from an end of a tie, and its line, to the id of the vertex.

    Ends are ids, indices into the list of nodes (as in d3), or names: the first of these that fits
    them all. If none does, ends are taken as ids, or as indices where the nodes have no ids.
    """
    ends = {*map(itemgetter(0), ties), *map(itemgetter(1), ties)}
    has_ids = any(node.find_key(*_IDS) for node in context.cancellable(nodes))
    if has_ids and ends <= set(identifiers):
        return lambda end, _: end
    by_position = {str(at): identifier for at, identifier in enumerate(identifiers)}
    # Where ids are numbers too, ends count as indices only if an end is 0 and no id is.
    ids_are_numbers = has_ids and all(map(str.isdigit, identifiers))
    only_ends_count_from_0 = "0" in ends and "0" not in identifiers
    if ends <= by_position.keys() and (not ids_are_numbers or only_ends_count_from_0):
        return lambda end, _: by_position[end]
    names = (as_text(node.value(*_NAMES)) for node in context.cancellable(nodes))
    by_name = dict(zip(names, identifiers, strict=True))
    if ends <= by_name.keys() and len(by_name) == len(nodes):
        return lambda end, _: by_name[end]

    def checked(end: str, line: int) -> str:
        """Returns the id for an end, or the end itself if unknown. Raises for too high an index."""
        if nodes and not has_ids and (count_or_none(end) or 0) >= len(nodes):
            cause = f"A tie names node {end}, but they count from 0 to {len(nodes) - 1}."
            raise context.error(line, cause)
        return end if has_ids else by_position.get(end, end)

    return checked
