"""Validating, reshaping and the nice form."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shapley_gui.decomposition.find import find_decomposition
from shapley_gui.decomposition.nice import NodeKind, nice_form
from shapley_gui.decomposition.reshape import combine, restrict, simplify
from shapley_gui.decomposition.tree import TreeDecomposition
from shapley_gui.decomposition.validate import find_flaw
from shapley_gui.formats.graphs.line_based.pace import read_decomposition
from shapley_gui.formats.reading import read_network
from shapley_gui.formats.source import Source
from tests.benchmarks import networks as made
from tests.decomposition.checks import assert_simple_decomposition, is_decomposition
from tests.engine.definition import networks
from tests.outside_data import outside

RANDOMS = st.randoms(use_true_random=False)
TRIO = replace(made.path(3), labels=("Ann", "2", "Cy"))


@given(networks(least=1, most=10), RANDOMS)
def test_the_validator_agrees_with_the_definition_on_damaged_decompositions(network, rng):
    found = find_decomposition(network)
    assert find_flaw(network, found) is None
    for _ in range(10):
        bags, links = list(found.bags), list(found.links)
        at = rng.randrange(len(bags))
        if rng.random() < 0.7:
            bags[at] = tuple(sorted(set(bags[at]) ^ {rng.randrange(network.size)}))
        else:
            links[: rng.randrange(2)] = [(at, rng.randrange(len(bags)))]
        damaged = TreeDecomposition(tuple(bags), tuple(links))
        assert (find_flaw(network, damaged) is None) == is_decomposition(network, damaged)


@pytest.mark.parametrize(
    ("bags", "links", "words"),
    [
        (((0, 1), (2,)), ((0, 1),), "The tie between 2 and Cy (id 3) is in no bag"),
        (((0, 1),), (), "Vertex Cy (id 3) is in no bag"),
        (((0, 1), (1, 2), (0,)), ((0, 1), (1, 2)), "Vertex Ann (id 1) is in bags 1 and 3"),
        (((0, 1), (1, 2)), (), "no links lead from bag 1 to bag 2"),
        (((0, 1), (1, 2)), ((0, 1), (1, 0)), "cycle"),
        (((0, 1), (1, 2)), ((0, 2),), "does not exist"),
        (((0, 1, 2, 3),), (), "a vertex that the network does not have"),
        (((0, 1, 1, 2),), (), "twice"),
        ((), (), "is in no bag"),
    ],
)
def test_a_flaw_is_named(bags, links, words):
    assert words in find_flaw(TRIO, TreeDecomposition(bags, links))


def test_the_published_decomposition_of_zerkani_is_refused():
    network = read_network(Source.from_path(outside("paper/zerkani.gr"))).network
    theirs = read_decomposition(Source.from_path(outside("paper/zerkani.td")), network)
    assert "is in no bag" in find_flaw(network, theirs)


def as_tree(nice):
    links = [(at, child) for at, node in enumerate(nice.nodes) for child in node.children]
    return TreeDecomposition(tuple(node.bag for node in nice.nodes), tuple(links))


@given(networks(least=1, most=14), RANDOMS)
def test_the_nice_form_is_nice_and_simplifies_back(network, rng):
    found = find_decomposition(network)
    root = rng.randrange(len(found.bags))
    nice = nice_form(found, root)
    assert is_decomposition(network, as_tree(nice))
    assert nice.nodes[-1].bag == found.bags[root]
    for at, node in enumerate(nice.nodes):
        assert all(child < at for child in node.children)
        bag, below = set(node.bag), [set(nice.nodes[child].bag) for child in node.children]
        assert {
            NodeKind.LEAF: below == [] and bag == {node.vertex},
            NodeKind.INTRODUCE: below == [bag - {node.vertex}] and node.vertex in bag,
            NodeKind.FORGET: below == [bag | {node.vertex}] and node.vertex not in bag,
            NodeKind.JOIN: below == [bag, bag] and node.vertex is None,
        }[node.kind]
    simple = simplify(as_tree(nice))
    assert_simple_decomposition(network, simple)
    assert sorted(simple.bags) == sorted(found.bags)


def test_empty_bags_and_deep_trees_have_a_nice_form():
    assert nice_form(TreeDecomposition((), ())).nodes == ()
    padded = TreeDecomposition(((0, 1, 2), ()), ((0, 1),))
    assert is_decomposition(TRIO, as_tree(nice_form(padded)))
    assert len(nice_form(find_decomposition(made.path(5000))).nodes) >= 2 * 4999


@given(networks(most=14), RANDOMS)
def test_restricting_to_any_vertices(network, rng):
    kept = np.array(sorted(rng.sample(range(network.size), network.size // 2)), dtype=np.int64)
    assert_simple_decomposition(network.induced(kept), restrict(find_decomposition(network), kept))


@given(networks(most=14))
def test_combining_undoes_restricting_to_components(network):
    found = find_decomposition(network)
    combined = combine([(members, restrict(found, members)) for members in network.components])
    assert_simple_decomposition(network, combined)
    assert sorted(combined.bags) == sorted(found.bags)


def test_the_light_modules_need_no_numba():
    imports = "from shapley_gui.decomposition import bound, nice, reshape, tree, validate"
    script = f"import sys; {imports}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
