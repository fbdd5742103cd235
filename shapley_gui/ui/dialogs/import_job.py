"""The import dialog's background job: previews a file, and reads it in each plausible way.

A `Reading` is the network read from a file. A choice is one plausible interpretation of an
ambiguous table. A table of people has no ties (its `kind` is None); attaching it adds its weights
and attributes to an open network.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from shapley_gui.errors import InputError
from shapley_gui.formats.options import ReadOptions
from shapley_gui.formats.preview import TablePreview, preview_table, preview_vertex_table
from shapley_gui.formats.reading import Reading, read_network
from shapley_gui.formats.source import Source
from shapley_gui.formats.vertex_table import attach_vertex_table
from shapley_gui.network import Network
from shapley_gui.notices import Notice
from shapley_gui.progress import Progress
from shapley_gui.ui.dialogs.reading_choices import describe_network, describe_size


@dataclass(frozen=True)
class ImportResult:
    """What the current options give. `reading` is None for a table that is being attached."""

    summary: str
    notices: tuple[Notice, ...]
    reading: Reading | None = None


@dataclass(frozen=True)
class ChoiceResult:
    """One choice's options, and a line of text on the network that they would give."""

    options: ReadOptions
    text: str


def preview_import(
    source: Source,
    attach_to: Network | None,
    options: ReadOptions,
    tried: Container[ReadOptions],
    progress: Progress,
) -> Iterator[TablePreview | ChoiceResult | ImportResult]:
    """Yields the table's preview, then a result for each choice, then the import's result.

    Choices whose options are in `tried` are skipped: their results are known already. With
    `attach_to`, the file is a table of people for that network. A file that is not a table has no
    preview, and a table of people without `attach_to` has no result. Raises InputError if the file
    cannot be read with these options.
    """
    try:
        if attach_to is None:
            preview = preview_table(source, options, progress)
        else:
            preview = preview_vertex_table(attach_to, source, options, progress)
    except InputError:
        pass  # Not a table, or a broken one. In the second case, reading it below raises.
    else:
        options = preview.options
        yield preview
        for choice in preview.choices:
            if choice.options.kind and choice.options not in tried:
                yield ChoiceResult(
                    choice.options, _describe_choice(source, choice.options, progress)
                )
        if attach_to is None and options.kind is None:
            return  # A table of people has no network to read.
    if attach_to is None:
        reading = read_network(source, options, progress)
        yield ImportResult(describe_size(reading.network), reading.notices, reading)
    else:
        attached = attach_vertex_table(attach_to, source, options, progress)
        summary = "Gives weights" if attached.has_weights else "Gives attributes, but no weights"
        yield ImportResult(summary, attached.notices)


def _describe_choice(source: Source, options: ReadOptions, progress: Progress) -> str:
    """Returns the size and the first ties that these options give, or why they fail."""
    try:
        return describe_network(read_network(source, options, progress).network)
    except InputError as error:
        return f"Cannot be read this way. {error.cause}"
