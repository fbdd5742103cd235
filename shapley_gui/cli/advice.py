"""Names the flags that could put an error about a file right."""

from shapley_gui.errors import InputError
from shapley_gui.formats.options import MEANING_OPTIONS, ReadOptions


def flag_advice_for(error: InputError) -> str:
    """Returns what to add to the message: the flags, and for an unclear table each reading."""
    from shapley_gui.formats.outcome import UnclearTable  # Not sooner, so that --help is instant.

    flags = [f"--{name.replace('_', '-')}" for name in error.options]
    text = f" Use {', '.join(flags)}." if flags else ""
    for choice in error.choices if isinstance(error, UnclearTable) else ():
        text += f"\n  {choice.sentence}\n    {_flags_of(choice.options)}"
    return text


def _flags_of(options: ReadOptions) -> str:
    """Returns the flags that choose one reading of a table."""
    if options.kind is None:
        return "(give it to --people or --weights, beside a network)"
    values = {name: getattr(options, name) for name in MEANING_OPTIONS}
    return " ".join(f"--{name} {value}" for name, value in values.items() if value is not None)
