import inspect
import re

import networkx as nx
import pytest

from shapley_gui import best_group, rank_robustness, shapley_values
from shapley_gui.bundled import MANUAL
from shapley_gui.cli.arguments import parser
from shapley_gui.game_words import GAME_NAMES

PAGES = [MANUAL.parent / "README.md", *sorted(MANUAL.glob("*.md"))]


def text_of(name):
    return (MANUAL / name).read_text(encoding="utf-8")


def test_every_link_and_picture_exists():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_every_flag_is_listed():
    flags = set(re.findall(r"--[a-z-]+", parser().format_usage()))
    assert flags <= set(re.findall(r"--[a-z-]+", text_of("scripting.md")))


def test_every_value_of_a_flag_is_listed_as_the_program_spells_it():
    rows = [row for row in text_of("scripting.md").splitlines() if row.startswith("| `-")]
    choices = re.findall(r"(--[a-z-]+) ([\w-]+(?:\|[\w-]+)+)", parser().format_usage())
    assert len(choices) > 10
    for flag, values in choices:
        (row,) = [row for row in rows if re.search(f"`{flag}[ `]", row.split("|")[1])]
        assert set(filter(str.islower, values.split("|"))) <= set(re.findall(r"`([\w-]+)`", row))


@pytest.mark.parametrize("function", [shapley_values, rank_robustness, best_group])
def test_the_listed_arguments_and_defaults_are_those_of_the_function(function):
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    arguments = str(inspect.Signature(bare)).replace("'", '"')
    assert f"`{function.__name__}{arguments}`" in text_of("scripting.md")


def test_the_worked_example_has_the_values_that_the_program_gives():
    graph = nx.Graph([("Ada", "Bo"), ("Ada", "Cy"), ("Bo", "Cy"), ("Cy", "Di")])
    text = text_of("values.md").replace("−", "-")
    main = re.findall(r"^\| (\w+) \| \d \| (\d) \| (\S+) \| (\S+) \|$", text, re.MULTILINE)
    further = re.findall(r"^\| (\w+) \| ([\d.]+) \| (\S+) \| (\S+) \|$", text, re.MULTILINE)

    def assert_stated(game, rows, column):
        stated = {row[0]: float(row[column]) for row in rows}
        assert stated == pytest.approx(shapley_values(graph, game), abs=0.005)

    assert_stated("pairs", further, 1)
    nx.set_node_attributes(graph, {row[0]: int(row[1]) for row in main}, "weight")
    assert_stated("wconn2", main, 2)
    assert_stated("conn", main, 3)
    assert_stated("pairs", further, 2)
    assert_stated("monotonic", further, 3)


def test_every_game_has_its_question():
    for game, name in GAME_NAMES.items():
        assert f"? | {name} | {game} |" in text_of("values.md")
