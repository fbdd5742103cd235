from itertools import combinations

import numpy as np
import pytest

from shapley_gui.drawing.label_placement import Discs, LabelPlacer

SIZE = np.array([630.0, 300.0])


def gaps(box, centres, radii):
    """From a box to the edge of each disc."""
    return np.hypot(*(centres - centres.clip(box[:2], box[2:])).T) - radii


def placer_for(centres, radii, widths=70, leaders=(), **more):
    widths = np.broadcast_to(widths, len(radii))
    discs = Discs(np.array(centres, float), radii, np.zeros(len(radii), bool), leaders, **more)
    return LabelPlacer(
        discs, SIZE, lambda disc, is_badge: (16, 10) if is_badge else (widths[disc], 13)
    )


def lattice(step):
    return np.mgrid[2:630:step, 2:300:step].reshape(2, -1).T.astype(float)


@pytest.mark.parametrize("seed", range(32))
def test_a_name_stands_at_its_disc_and_points_to_it_where_it_could_be_anothers(seed):
    chance = np.random.default_rng(seed)
    count = (15, 60, 400, 3000)[seed % 4]
    centres = chance.normal(SIZE / 2, SIZE / 7, (count, 2)).clip(30, SIZE - 30)
    radii = np.sort(2 + chance.random(count) ** 4 * 130 / count**0.5)[::-1].clip(max=18)
    placer = placer_for(centres, radii, chance.uniform(20, 130, count), range(10))
    places = placer.place([], range(min(count, 100)))
    assert 0 in [place.disc for place in places]
    for place in places:
        box = np.array(place.box)
        apart = gaps(box, centres, radii)
        if place.is_badge:
            assert place.disc < 10
            assert (box[:2] + box[2:]) / 2 == pytest.approx(centres[place.disc])
            continue
        assert (box[:2] >= 0).all() and (box[2:] <= SIZE).all()
        assert 0 < apart[place.disc] < (13 if place.is_ambiguous else 4)
        assert apart[:10].min() >= 0
        if place.is_ambiguous:
            assert place.disc < 10 or (count == 15 and apart.min() >= 0)
            assert count > 1500 or (radii[apart < 0] < 0.6 * radii[0]).all()
        else:
            assert apart.argmin() == place.disc
    for one, other in combinations((np.array(place.box) for place in places), 2):
        assert (one[2:] <= other[:2]).any() or (other[2:] <= one[:2]).any()


def test_a_name_keeps_off_its_own_tie():
    placer = placer_for([(200, 150), (400, 150)], np.full(2, 10.0), neighbours=lambda at: [1 - at])
    left, right = placer.place([], [0, 1])
    assert left.box[2] < 200 and right.box[0] > 400


def test_a_leader_covers_small_discs_but_gets_a_badge_among_large_ones():
    centres = lattice(12)
    radii, leader = np.full(len(centres), 2.0), len(centres) // 2
    radii[leader] = 5
    (place,) = placer_for(centres, radii, leaders=[leader]).place([], range(50))
    assert place.is_ambiguous and not place.is_badge
    placer = placer_for(centres, np.full(len(centres), 5.0), leaders=[leader])
    assert [place.is_badge for place in placer.place([], range(50))] == [True]
    assert [place.is_badge for place in placer.place([leader], [])] == [False]


def test_a_leader_with_many_spots_leaves_the_only_one_to_another():
    """The second is walled in but for a lane on its left, which the first would like best."""
    wall = [(x, y) for x in range(180, 430, 12) for y in (133, 167)] + [(317, 150)]
    centres = [(210, 150), (300, 150), *wall]
    places = placer_for(centres, np.full(len(centres), 6.0), leaders=[0, 1]).place([], [])
    assert sorted((place.disc, place.is_badge) for place in places) == [(0, False), (1, False)]


def test_the_rim_gets_no_names_while_a_leader_has_none():
    core = np.mgrid[180:450:22, 60:250:22].reshape(2, -1).T
    centres, radii = np.vstack([core, [(20, 20)]]), np.array([10.0] * len(core) + [3.0])
    rim, middle = len(core), len(core) // 2
    assert [place.disc for place in placer_for(centres, radii).place([], [rim])] == [rim]
    places = placer_for(centres, radii, leaders=[middle]).place([], [rim])
    assert [(place.disc, place.is_badge) for place in places] == [(middle, True)]


def test_a_selection_moves_no_name_that_is_not_in_its_way():
    centres = np.random.default_rng(1).uniform(20, SIZE - 20, (60, 2))
    placer = placer_for(centres, np.full(60, 4.0), 50)
    before = placer.place([], range(60))
    after = placer.place([before[-1].disc], [place.disc for place in before[::-1]], before)
    assert len(before) > 20 and set(after) == set(before)
