"""Lets a view skip its work when what it shows has not changed."""


class ChangeDetector:
    """Remembers the values that it was last asked about."""

    def __init__(self) -> None:
        self._last: tuple[object, ...] | None = None

    def changed(self, *values: object) -> bool:
        """Whether `values` differ, by `==`, from those of the last call. True the first time."""
        last, self._last = self._last, values
        return values != last

    def reset(self) -> None:
        """Makes the next call of `changed` return True."""
        self._last = None
