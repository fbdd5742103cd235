"""The entries of the network's legend that explain its discs (people) and its ties.

`scene` is what the picture shows, and the argument `drawn` holds the graphics items as they are now
sized. A disc's size shows the person's value in the ranking. Its colour shows that value too, or an
attribute if the scene has a `colouring`.
"""

import math

import numpy as np
from PySide6.QtGui import QPen

from shapley_gui.drawing.colouring import AttributeColours
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.pictures.legend import Legend
from shapley_gui.ui.pictures.network import items
from shapley_gui.ui.pictures.network.scene import NetworkScene

_MAX_NAME = 28  # In letters, of an attribute or a category.
_CATEGORY_DIAMETER, _UNRANKED_DIAMETER = 10, 8
_UNCOLOURED_GREY = 0.12  # For the sample sizes, where colour shows an attribute.


def explain_network(
    legend: Legend, scene: NetworkScene, drawn: items.NetworkItems, theme: Theme
) -> None:
    """Adds entries for disc sizes, kinds of tie and colours, and remarks on what is not drawn."""
    if np.isfinite(scene.values).any():
        _explain_sizes(legend, scene, drawn, theme)
    if scene.removed_ties.any():
        legend.add_line("removed", items.removed_tie_pen(theme))
    if scene.added_ties.any():
        legend.add_line("added", QPen(theme.added, 3))
    if scene.strength_range is not None:
        legend.add_title("Strength")
        for strength, step in zip(scene.strength_range, (0, items.WIDTH_STEPS - 1), strict=True):
            legend.add_line(formatting.rounded(strength), items.tie_pen(scene, theme, step))
    if scene.colouring is not None:
        _explain_colours(legend, scene.colouring, drawn.outline(theme), theme)
    ties = np.count_nonzero(scene.matching_ties & scene.scenario.active_ties)
    if ties > items.MAX_TIES:
        legend.add_remark(f"1 tie in {math.ceil(ties / items.MAX_TIES)} drawn")
    if np.count_nonzero(scene.drawn & scene.scenario.present) > items.MAX_VERTICES:
        legend.add_remark(f"top {items.MAX_VERTICES:,} people drawn")


def _explain_sizes(
    legend: Legend, scene: NetworkScene, drawn: items.NetworkItems, theme: Theme
) -> None:
    """Adds the measure's name, sample discs with their values, and "unranked" if anyone is."""
    assert scene.column is not None
    kind, game = formatting.measure_title(scene.column.measure).split(", ", 1)
    state = " (out of date)" if scene.is_stale else " (estimate)" * scene.column.is_estimate
    legend.add_title(f"{kind}{state},", game)
    values, outline = scene.scale.examples(), drawn.outline(theme)
    sizes = drawn.shrink * items.disc_diameters(scene, values, drawn.largest)
    # The same width at every zoom, so that zooming never wraps the legend.
    widths = items.disc_diameters(scene, values, items.MAX_DIAMETER)
    shades = scene.scale.shades(values)
    for value, size, width, shade in zip(values, sizes, widths, shades, strict=True):
        fill = theme.signed(shade) if scene.colouring is None else theme.grey(_UNCOLOURED_GREY)
        text = formatting.rounded(float(f"{value:.3g}"))
        legend.add_circle(text, size, fill, outline, min_width=width)
    if np.isnan(scene.values[scene.scenario.present & scene.drawn]).any():
        legend.add_circle("unranked", _UNRANKED_DIAMETER, theme.background, outline)


def _explain_colours(
    legend: Legend, colouring: AttributeColours, outline: QPen, theme: Theme
) -> None:
    """Adds the attribute's name, a colour ramp if it is continuous, and the named colour classes.

    Each named class gets a clickable disc, whose key is its index. Unnamed classes are the ramp's
    steps.
    """
    legend.add_title(formatting.elide(colouring.attribute, _MAX_NAME))
    if colouring.ends is not None:
        steps = [items.class_colour(each, theme) for each in colouring.classes if not each.name]
        low, high = map(formatting.full_number, colouring.ends)
        legend.add_ramp(low, high, steps)
    for key, each in enumerate(colouring.classes):
        if each.name:
            name, fill = formatting.elide(each.name, _MAX_NAME), items.class_colour(each, theme)
            legend.add_circle(name, _CATEGORY_DIAMETER, fill, outline, key=key)
