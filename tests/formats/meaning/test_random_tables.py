"""Random networks, saved in each usual way, are read as they were meant."""

import random
from functools import partial
from itertools import combinations

import pytest

from shapley_gui.formats.context import ReadContext
from shapley_gui.formats.grids.loading import load_grids
from shapley_gui.formats.meaning.verdict import interpret
from shapley_gui.formats.options import GUESS_ALL
from shapley_gui.formats.preview import preview_table
from shapley_gui.formats.reading import UnclearTable, VertexTableOnly, read_network
from tests.formats.helpers import as_source, read
from tests.formats.meaning.invented_logs import LOG_WRITERS
from tests.formats.meaning.invented_tables import WRITERS

CASES, SHORT_LOGS, LONG_LOGS = 50, 25, 5

NAMES = [
    ["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy"],
    [f"Person {k}" for k in range(1, 10)],
    [f"v{k}" for k in range(9)],
    list("stuvxyijn"),
]
NUMBERS = [[str(k) for k in range(9)], [str(3100 + 7 * k) for k in range(9)]]


def as_list(names, ties):
    return [[names[u], names[v], strength] for (u, v), strength in ties.items()]


def as_cells(names, ties, half=False):
    size = range(len(names))
    return [[ties.get((u, v), 0 if half else ties.get((v, u), 0)) for v in size] for u in size]


def with_row_names(names, ties, half=False):
    return [[name, *row] for name, row in zip(names, as_cells(names, ties, half), strict=True)]


STYLES = {
    "list": (NAMES + NUMBERS, lambda n, t: [["from", "to", "weight"], *as_list(n, t)]),
    "list, own words": (
        NAMES + NUMBERS,
        lambda n, t: [["Name", "Contact", "Calls"], *as_list(n, t)],
    ),
    "bare list": (NAMES + NUMBERS, as_list),
    "matrix": (NAMES + NUMBERS, lambda n, t: [["Name", *n], *with_row_names(n, t)]),
    "half matrix": (NAMES + NUMBERS, lambda n, t: [["Name", *n], *with_row_names(n, t, True)]),
    "row names": (NAMES, with_row_names),
    "column names": (NAMES, lambda n, t: [n, *as_cells(n, t)]),
    "bare matrix": ([[str(k) for k in range(1, 10)]], as_cells),
}


@pytest.mark.parametrize("style", STYLES)
def test_random_networks(style):
    generator = random.Random(style)
    pools, rows_of = STYLES[style]
    for _ in range(100):
        names = generator.choice(pools)[: generator.randint(4, 9)]
        pairs = list(combinations(range(len(names)), 2))
        chosen = generator.sample(pairs, generator.randint(4, len(pairs)))
        ties = {pair: generator.choice((1, 2, 3, 1.5)) for pair in chosen}
        separator = generator.choice(",;\t" if " " in names[0] else ",;\t ")
        text = "\n".join(separator.join(map(str, row)) for row in rows_of(names, ties))
        title = generator.choice(("", "Contacts\n", "Operation North, by month\n\n"))
        network = read(title + (text.replace(".", ",") if separator == ";" else text)).network
        found = {
            frozenset(network.ids[end] for end in tie): strength
            for tie, strength in zip(network.ties, network.strengths, strict=True)
        }
        assert found == {frozenset((names[u], names[v])): s for (u, v), s in ties.items()}, text


def ties_in(reading):
    network = reading.network
    ends = (frozenset(network.labels[end] for end in tie) for tie in network.ties)
    return dict(zip(ends, network.strengths, strict=True))


def outcome(source, options=GUESS_ALL, *, with_strengths=True):
    try:
        ties = ties_in(read_network(source, options))
        return ties if with_strengths else dict.fromkeys(ties, 1)
    except VertexTableOnly:
        return None


def questions_about(write, cases, outcome=outcome):
    """How many of these tables raise one. Each choice must give the reading that it describes."""
    questions = 0
    for seed in range(cases):
        case = write(random.Random(f"{write.__name__}{seed}"))
        source = as_source(case.text)
        try:
            assert outcome(source) == case.ties, case.text
            assert outcome(source, preview_table(source).options) == case.ties, case.text
        except UnclearTable as question:
            questions += 1
            offered = [each.options for each in question.choices]
            assert case.ties in [outcome(source, o) if o.kind else None for o in offered], case.text
            for choice in (each for each in question.choices if each.options.kind):
                context = ReadContext(source, choice.options)
                verdict = interpret(context, load_grids(context)[0])
                assert verdict.is_clear
                assert choice.sentence.startswith(verdict.meaning.sentence.removesuffix("."))
    return questions


@pytest.mark.parametrize("write", WRITERS)
def test_any_kind_of_table_gives_its_network_or_a_question_that_offers_it(write):
    assert questions_about(write, CASES) <= CASES / 3


@pytest.mark.parametrize("write", LOG_WRITERS)
def test_a_log_under_unknown_headers_gives_its_network_or_a_question_that_offers_it(write):
    """Where nobody stands on both sides, only the look of the cells can tell, so more is asked."""
    cases = LONG_LOGS if "long" in write.__name__ else SHORT_LOGS
    share = 3 / 4 if write.__name__.endswith(("few", "headers")) else 1 / 3
    # A last column of amounts is taken for the strengths, as a notice says.
    assert questions_about(write, cases, partial(outcome, with_strengths=False)) <= share * cases
