"""Exports the ranking, the pictures, the report and the log.

A command raises ShapleyError if what it would export is out of date after an edit. `kinds` maps the
name of each file type to its suffix. A `Canvas` is a widget that shows a picture.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QImage

from shapley_gui import log
from shapley_gui.errors import ShapleyError
from shapley_gui.exports import workbook
from shapley_gui.exports.graph_export import graph_with_values
from shapley_gui.exports.ranked_table import FILE_ENCODING, Extras, ranked_csv
from shapley_gui.formats.graphs.line_based.pace import write_decomposition
from shapley_gui.formats.graphs.xml_based.writing import write_gexf, write_graphml
from shapley_gui.formats.saving import save_bytes
from shapley_gui.formats.syntax.spreadsheet_text import CsvStyle
from shapley_gui.progress import Progress
from shapley_gui.ranking.centrality import centralities
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.ui.dialogs.basics import SaveTarget, choose_to_save
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.export import drawing_for_file, picture_bytes
from shapley_gui.ui.report.content import Report
from shapley_gui.ui.state.app_state import AppState

_WORKBOOK = "Excel workbook"
_CSV_KINDS = {
    CsvStyle.COMMA: "CSV with commas and decimal points",
    CsvStyle.SEMICOLON: "CSV with semicolons and decimal commas",
}
_PICTURE_KINDS = {"PNG image": ".png", "SVG drawing": ".svg", "PDF document": ".pdf"}


class Exporter:
    """The commands that ask for a file name, and write the file in the background."""

    def __init__(self, app: AppState) -> None:
        self._app = app
        self._document = app.document

    @property
    def can_report(self) -> bool:
        """Whether everything that the report shows has been computed."""
        results = self._app.results
        is_compared = results.comparison is not None or not results.can_compare
        is_drawn = self._app.tree.is_current and self._document.study.positions is not None
        # The parts are the ranked components. `is_advised`: the advice on the ranking is complete.
        is_ranked = results.ranking is not None and bool(results.ranking.partition.parts)
        return results.is_advised and is_ranked and is_compared and is_drawn

    def export_csv(self) -> None:
        """Exports the ranking as CSV, or as a workbook if the user picks that in the dialog.

        The dialog offers the user's usual style of CSV first.
        """
        styles = sorted(CsvStyle, key=lambda style: style is not self._app.settings.csv_style)
        kinds = {_CSV_KINDS[style]: ".csv" for style in styles}
        self._export_ranking({**kinds, _WORKBOOK: workbook.SUFFIX})

    def export_workbook(self) -> None:
        self._export_ranking({_WORKBOOK: workbook.SUFFIX})

    def _export_ranking(self, kinds: dict[str, str]) -> None:
        """Asks for a file of one of `kinds`, and writes the ranking to it.

        Adds the centralities, and whichever of the baseline, the robustness and the ranks over time
        are up to date. A chosen style of CSV is saved as the user's usual one.
        """
        if not (chosen := self._choose("Export the ranking", " ranking", kinds)):
            return
        app, study, ranking = self._app, self._document.study, self._current_ranking()
        style = next((style for style in CsvStyle if _CSV_KINDS[style] == chosen.kind), None)
        if style is not None and style is not app.settings.csv_style:
            app.settings.csv_style = style
        comparison, scores = app.results.comparison, app.results.scores
        periods = app.answers.over_time.current
        robustness, advice = app.answers.how_sure.current, app.results.advice

        def make(progress: Progress) -> bytes:
            extras = Extras(
                robustness=robustness,
                scores=scores or centralities(ranking.partition, progress),
                baseline=comparison.before if comparison else None,
                advice=advice,
                over_time=periods,
            )
            if style is None:
                return workbook.ranked_workbook(study, ranking, extras, progress)
            text = ranked_csv(ranking, study.options.measure, style, extras)
            return text.encode(FILE_ENCODING, "replace")

        self._export(chosen.path, make)

    def export_report(self, network: Canvas, tree: Canvas) -> None:
        """Exports the PDF report, with the pictures of the network and the tree decomposition."""
        if chosen := self._choose("Write the report", " report", {"PDF document": ".pdf"}):
            self._export(chosen.path, Report(self._app, self._current_ranking(), network, tree).pdf)

    def export_picture(self, canvas: Canvas) -> None:
        what = canvas.accessibleName().lower()
        if chosen := self._choose("Export the picture", f" {what}", _PICTURE_KINDS):
            drawing = drawing_for_file(_require_current(canvas))
            self._export(chosen.path, partial(picture_bytes, drawing, _PICTURE_KINDS[chosen.kind]))

    def copy_picture(self, canvas: Canvas) -> None:
        """Renders the canvas in the background, and puts the image on the clipboard."""

        def copy(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self._app.messages.confirm(f"Copied the {canvas.accessibleName().lower()}.")

        self._app.jobs.run_to_completion(drawing_for_file(_require_current(canvas)).image, copy)

    def export_graph(self) -> None:
        """Exports the network with its values and positions, for Gephi."""
        ranking, study = self._current_ranking(), self._document.study
        kinds = {"GEXF": ".gexf", "GraphML": ".graphml"}
        if chosen := self._choose("Export for Gephi", " with values", kinds):
            write = write_gexf if chosen.kind == "GEXF" else write_graphml
            self._export(
                chosen.path, lambda progress: write(*graph_with_values(study, ranking, progress))
            )

    def export_decomposition(self) -> None:
        """Exports the tree decomposition of the whole network in PACE's .td format."""
        partition, network = self._app.results.partition, self._document.study.network
        if partition is None or not partition.is_current_for(self._document.study):
            raise ShapleyError("The decomposition is not up to date. Choose Recompute first.")

        def make(progress: Progress) -> bytes:
            return write_decomposition(network, partition.whole_decomposition(progress))

        if chosen := self._choose("Save the decomposition", "", {"PACE tree decomposition": ".td"}):
            self._export(chosen.path, make)

    def export_log(self) -> None:
        if chosen := choose_to_save(self._app, "Save the log", "shapley-gui-log", {"Text": ".txt"}):
            self._export(chosen.path, lambda _: log.log_text().encode())

    def _current_ranking(self) -> Ranking:
        """Returns the ranking, or raises ShapleyError if it is out of date."""
        results = self._app.results
        if results.ranking is None or not results.is_current:
            raise ShapleyError("The values are out of date. Choose Recompute, then export them.")
        return results.ranking

    def _choose(self, title: str, name_ending: str, kinds: dict[str, str]) -> SaveTarget | None:
        """Asks where to save, suggesting the document's name plus `name_ending`. None on Cancel."""
        return choose_to_save(
            self._app, title, Path(self._document.title).stem + name_ending, kinds
        )

    def _export(self, path: Path, make: Callable[[Progress], bytes]) -> None:
        """Saves the bytes that `make` returns, in a job that closing the window waits for."""

        def write(progress: Progress) -> None:
            progress.report("Exporting")
            data = make(progress)
            progress.check()
            save_bytes(path, data)

        self._app.jobs.run_to_completion(
            write, lambda _: self._app.messages.confirm(f"Saved {path.name}")
        )


def _require_current(canvas: Canvas) -> Canvas:
    """Returns the canvas, or raises ShapleyError if its picture is out of date."""
    if not canvas.can_export:
        raise ShapleyError("This picture is not up to date. Choose Recompute, then try again.")
    return canvas
