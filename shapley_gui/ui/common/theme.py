"""Colours for the pictures, derived from the system's light or dark palette."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from PySide6.QtGui import QColor, QGuiApplication, QPalette

# Blue against orange, and the tints, stay apart under the common kinds of colour blindness.
_TINTS = ("#56b4e9", "#009e73", "#cc79a7", "#e6c700", "#8c6d31", "#7f7f7f")
TINTS = len(_TINTS)
_CATEGORIES = ("#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
"""Okabe and Ito's colours for the colour-blind."""
_RAMP = ("#f5e04a", "#6cc56a", "#22958b", "#35608d", "#46246e")
"""A scale from yellow to purple. It darkens steadily, so that it reads without any sense of hue."""
_RAMP_END_IN_DARK = 0.88  # The rest of the ramp would vanish on a dark background.
_FAINTEST = 0.35  # The share of colour that the slightest value has, so that its sign shows.
_TINT_SHARE = 0.38  # The share of colour in a tint. The rest is background.


def blend(one: QColor, other: QColor, share: float) -> QColor:
    """Returns the colour that lies `share` of the way from `one` to `other`."""
    return QColor(_blend(one.rgb(), other.rgb(), share))


@lru_cache(maxsize=4096)
def _blend(one: int, other: int, share: float) -> QColor:
    """Blends two packed RGB values. Cached, since every repaint asks for the same few hundred."""
    channels = [(one >> shift & 255, other >> shift & 255) for shift in (16, 8, 0)]
    red, green, blue = (round(start + (end - start) * share) for start, end in channels)
    return QColor(red, green, blue)


def translucent(colour: QColor, opacity: float) -> QColor:
    """Returns a copy of the colour with this opacity, from 0 to 1."""
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


@dataclass(frozen=True)
class Theme:
    """A background and a foreground colour, with the other colours that suit them."""

    background: QColor
    foreground: QColor

    @classmethod
    def current(cls) -> "Theme":
        """Returns the theme of the application's palette."""
        palette, active = QGuiApplication.palette(), QPalette.ColorGroup.Active
        return cls(
            palette.color(active, QPalette.ColorRole.Base),
            palette.color(active, QPalette.ColorRole.Text),
        )

    @classmethod
    def for_print(cls) -> "Theme":
        return cls(QColor("white"), QColor("#1a1a1a"))

    @cached_property
    def is_dark(self) -> bool:
        return self.background.lightness() < 128

    def grey(self, strength: float) -> QColor:
        """Returns a grey between the background, at 0, and the foreground, at 1."""
        return blend(self.background, self.foreground, strength)

    def _light_or_dark(self, light: str, dark: str) -> QColor:
        return QColor(dark if self.is_dark else light)

    @cached_property
    def muted(self) -> QColor:
        """The grey of secondary text."""
        return self.grey(0.62)

    @cached_property
    def positive(self) -> QColor:
        """The orange of positive values and of rises in rank."""
        return self._light_or_dark("#d95f02", "#ff9838")

    @cached_property
    def negative(self) -> QColor:
        """The blue of negative values and of falls in rank."""
        return self._light_or_dark("#2166ac", "#5aa7f0")

    @cached_property
    def accent(self) -> QColor:
        """The colour of the selection."""
        return self._light_or_dark("#7b2cbf", "#d9a6ff")

    @cached_property
    def added(self) -> QColor:
        """The colour of people and ties that the user has added."""
        return self._light_or_dark("#00785a", "#3fd6a5")

    @cached_property
    def error(self) -> QColor:
        return self._light_or_dark("#b3261e", "#ff8a80")

    def move_colour(self, places: float) -> QColor:
        """Returns the colour for a rise in rank (`places` above 0), a fall, or neither."""
        return self.positive if places > 0 else self.negative if places < 0 else self.muted

    def signed(self, share: float) -> QColor:
        """Returns the colour of a value from -1 to 1: blue below 0, and orange above."""
        if share == 0:
            return self.grey(0.25)
        full = self.positive if share > 0 else self.negative
        return blend(self.background, full, _FAINTEST + (1 - _FAINTEST) * abs(share))

    def cost(self, share: float) -> QColor:
        """Returns the fill of a node of the tree decomposition, from cheapest (0) to costliest (1).

        The share is squared, so that most fills stay faint and the names on them legible.
        """
        cheap = self._light_or_dark("#eef8f4", "#2c3837")
        return blend(cheap, self._light_or_dark("#00696b", "#7fe8d2"), share**2)

    def category(self, number: int) -> QColor:
        """Returns one of the seven distinct colours for categories. `number` is from 0 to 6."""
        return QColor(_CATEGORIES[number])

    def ramp(self, share: float) -> QColor:
        """Returns the colour of a number from 0 to 1, on a scale from yellow to purple.

        The scale is reversed in a dark theme, so that the highest numbers always stand out most.
        """
        place = (_RAMP_END_IN_DARK * (1 - share) if self.is_dark else share) * (len(_RAMP) - 1)
        stop = min(int(place), len(_RAMP) - 2)
        return blend(QColor(_RAMP[stop]), QColor(_RAMP[stop + 1]), place - stop)

    def tint(self, number: int) -> QColor:
        """Returns a pale colour that tells groups apart behind text. `number` is below `TINTS`."""
        return blend(self.background, QColor(_TINTS[number]), _TINT_SHARE)


def text_colour_on(fill: QColor) -> QColor:
    """Returns black or white, whichever is easier to read on `fill`."""
    brightness = 0.299 * fill.redF() + 0.587 * fill.greenF() + 0.114 * fill.blueF()  # Rec. 601.
    return QColor("#111111" if brightness > 0.52 else "white")
