"""The errors that users are meant to see. Any other exception is a bug."""


class ShapleyError(Exception):
    """Something cannot be done; the message gives the reason in plain words."""


class InputError(ShapleyError):
    """A file cannot be used. The message names the file, the place, the cause and the remedy.

    `place` is in words, such as "line 12", or "" for the whole file. `cause` and `remedy` are
    sentences. `options` names the fields of `ReadOptions` that could fix the problem, so that the
    command line can name its flags and the window can offer its import dialog.
    """

    def __init__(
        self, file: str, place: str, cause: str, remedy: str, options: tuple[str, ...] = ()
    ) -> None:
        where = f"{file}, {place}" if place else file
        super().__init__(f"{where}: {cause} {remedy}")
        self.file = file
        self.place = place
        self.cause = cause
        self.remedy = remedy
        self.options = options


class UnclearDates(ShapleyError):
    """The outcome depends on whether the day or the month comes first, and no date shows which.

    `example` is one of the ambiguous dates, as written in the data.
    """

    def __init__(self, example: str) -> None:
        super().__init__(
            f"In a date such as “{example}”, either the day or the month may be first."
        )
        self.example = example


class EstimateWarning(UserWarning):
    """The values that a function returns were sampled, and are not exact."""
