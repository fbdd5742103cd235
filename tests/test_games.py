"""What each entry of games.py declares must be true of its formula."""

from math import comb, exp

import pytest

from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.games import Component, Game, Index


def test_every_game_has_its_words():
    assert list(GAME_NAMES) == list(GAME_MEANINGS) == list(Game)
    assert len(set(GAME_NAMES.values())) == len(Game)


@pytest.mark.parametrize("game", Game)
def test_a_worth_scales_by_the_powers_that_its_game_declares(game):
    """The engine divides the weights by a power of two, and multiplies the values back by these."""
    worth, rules = game.rules.worth, game.rules
    plain = worth(Component(size=3, weight=7.0, pairs=14.0, strongest=5.0))
    assert plain > 0
    assert worth(Component(3, 2 * 7.0, 4 * 14.0, 5.0)) == plain * 2**rules.weight_power
    assert worth(Component(3, 7.0, 14.0, 2 * 5.0)) == plain * 2**rules.strength_power


@pytest.mark.parametrize("index", Index)
@pytest.mark.parametrize("others", [0, 1, 9])
def test_an_index_gives_sizes_and_single_coalitions_the_same_chances(index, others):
    by_size = [comb(others, k) * index.chance(k, others - k) for k in range(others + 1)]
    assert sum(by_size) == pytest.approx(1)
    logs = [index.log_chance_of_size(k, others - k) for k in range(others + 1)]
    assert list(map(exp, logs)) == pytest.approx(by_size)
