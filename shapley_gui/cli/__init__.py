"""The entry point of the command `shapley-rank`, with its error messages and exit statuses."""

import errno
import os
import sys
from collections.abc import Sequence

from shapley_gui import log
from shapley_gui.cli.arguments import parser
from shapley_gui.errors import InputError, ShapleyError, UnclearDates
from shapley_gui.formats.options import MEANING_OPTIONS, ReadOptions

BAD_INPUT = 2
FAILED = 1
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command, turns any error into a message, and returns the exit status."""
    arguments = parser().parse_args(argv)
    try:
        from shapley_gui.cli.command import run  # After parsing, so that --help is instant.

        run(arguments)
    except InputError as error:
        return _fail(f"{error}{_flag_advice(error)}", BAD_INPUT)
    except UnclearDates as error:
        return _fail(f"{error} Use --dates dmy or --dates mdy.", BAD_INPUT)
    except ShapleyError as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("The memory ran out. Close other programs, or try --method random.", FAILED)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except Exception as error:
        if _is_closed_pipe(error):
            # As after `| head`. Without the redirection, Python's flush on exit would fail too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        log.record_start()
        log.record_failure(error)
        request = f"Please report it with {log.log_file()}, which holds none of your data."
        return _fail(f"This is a fault in the program ({type(error).__name__}). {request}", FAILED)
    return 0


def _flag_advice(error: InputError) -> str:
    """Returns text to append to an input error, naming the flags that could fix it; may be empty.

    If a table can be interpreted in several ways, it lists each with the flags that select it.
    """
    from shapley_gui.formats.outcome import UnclearTable  # Imported late, to keep --help fast.

    flags = [f"--{name.replace('_', '-')}" for name in error.options]
    text = f" Use {', '.join(flags)}." if flags else ""
    for choice in error.choices if isinstance(error, UnclearTable) else ():
        text += f"\n  {choice.sentence}\n    {_flags_selecting(choice.options)}"
    return text


def _flags_selecting(options: ReadOptions) -> str:
    """Returns the flags that select one interpretation of a table, such as "--kind K --source S".

    Options without a `kind` describe a table of people rather than a network, and give a hint.
    """
    if options.kind is None:
        return "(give it to --people or --weights, beside a network)"
    values = {name: getattr(options, name) for name in MEANING_OPTIONS}
    return " ".join(f"--{name} {value}" for name, value in values.items() if value is not None)


def _is_closed_pipe(error: Exception) -> bool:
    """Whether the error says that the program reading our output has closed the pipe.

    Windows reports that as EINVAL. A bad file name is EINVAL too, but has `filename` set.
    """
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32")


def _fail(message: str, status: int) -> int:
    """Prints the message on standard error, and returns `status` as the exit status."""
    print(f"shapley-rank: {message}", file=sys.stderr)
    return status
