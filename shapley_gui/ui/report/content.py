"""What the PDF report says, section by section.

The baseline is the network as opened, or a state that the user pinned, and the what-if is the
user's edits since then. A tie is an edge, the scope is the part of the data that is analysed, and a
measure is a game with an index (Shapley or Banzhaf).

Three optional analyses each have a section only if they were run on the data that the report is
about: Over time (ranks by period), How sure (ranks under random errors in the data) and Break up
(the best group to remove). A `_write_` method adds nothing if its section has no content.
"""

from dataclasses import replace
from datetime import date

from shapley_gui.exports.provenance import WHAT_IT_DOES_NOT_PROVE, all_notices, provenance_rows
from shapley_gui.game_words import GAME_MEANINGS
from shapley_gui.games import Index
from shapley_gui.notices import counted, listing
from shapley_gui.progress import Progress
from shapley_gui.questions import break_up_sentences
from shapley_gui.questions.break_up import BreakUp, Strategy, break_up_inputs
from shapley_gui.questions.how_sure import Robustness, how_sure_inputs
from shapley_gui.questions.how_sure_sentences import assumptions, what_doubt_means, who_stays
from shapley_gui.questions.over_time import HOW_TO_READ, RankedPeriod, what_changed
from shapley_gui.questions.subgroups import about_the_pattern
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.ranking.findings import (
    describe_changes,
    describe_leaders,
    explain_value,
    gainers_and_losers,
    is_inconclusive,
)
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.difference import edits_between
from shapley_gui.study.scope.scoping import scope_title
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.pictures.drawing import Drawing
from shapley_gui.ui.questions.curves_chart import CurvesChart
from shapley_gui.ui.questions.ranges_chart import RangesChart
from shapley_gui.ui.questions.ranks_chart import RanksChart
from shapley_gui.ui.report.pages import Pages, picture_for_report
from shapley_gui.ui.state.app_state import AppState

_LAST_LEADING_RANK, _MAX_LEADERS = 10, 15  # Shared ranks can put more than ten in the top ten.
_MAX_MOVERS, _MAX_PERIODS_LISTED = 5, 40
_MAX_NAMES, _MAX_NAMES_IN_CELL, _MAX_EARLIER_FIRSTS = 25, 4, 3
_NETWORK_PAGE_SHARE, _TREE_PAGE_SHARE = 0.56, 0.72  # The most of a page's height for each picture.
_BEFORE_THE_EDITS = " This was found before the what-if."


class Report:
    """Copies what it needs from the window when it is made, so that `pdf` can run as a job."""

    pages: Pages  # Exists only while `pdf` runs.

    def __init__(self, app: AppState, ranking: Ranking, network: Canvas, tree: Canvas) -> None:
        """Copies the results and records the pictures. Must be called on the GUI thread.

        `ranking`, and the canvases of the `network` and the `tree` decomposition, must be current.
        """
        self._ranking, self._title = ranking, app.document.title
        self._study = study = app.document.study
        self._labels, self._measure = study.network.labels, study.options.measure
        self._column, self._comparison = ranking.columns[self._measure], app.results.comparison
        self._advice, self._tree = app.results.advice, app.tree.picture
        answers, self._over_time = app.answers, app.answers.over_time.current
        self._subgroups = answers.subgroups if study.display.colour_by == BY_SUBGROUP else None
        self._robustness: Robustness | None = None
        self._group: BreakUp | None = None
        self._robustness_caveat = self._group_caveat = ""
        # An answer counts if it is about this network or, with a caveat, about the baseline.
        states = [(_BEFORE_THE_EDITS, replace(study, scenario=study.baseline)), ("", study)]
        for caveat, state in states if self._comparison is not None else states[1:]:
            if answers.how_sure.latest_inputs == how_sure_inputs(state):
                self._robustness, self._robustness_caveat = answers.robustness, caveat
            if answers.break_up.latest_inputs == break_up_inputs(state):
                self._group, self._group_caveat = answers.best_group, caveat
        # Truthy for each analysis that has an answer, but one that is out of date.
        self._is_left_out = {
            "How sure": answers.robustness and not self._robustness,
            "Over time": answers.periods and not self._over_time,
            "Break up": answers.best_group and not self._group,
        }
        self._pictures = {"network": picture_for_report(network, _NETWORK_PAGE_SHARE)}
        if tree.can_export:
            self._pictures["tree"] = picture_for_report(tree, _TREE_PAGE_SHARE)
        if self._over_time is not None and len(self._over_time.order):
            self._pictures["ranks"] = self._plot(RanksChart(), self._over_time)
        if self._robustness is not None:
            self._pictures["ranges"] = self._plot(RangesChart(), self._robustness)
        if self._group is not None and self._group.curves:
            self._pictures["curves"] = self._plot(CurvesChart(), self._group)

    def _plot(self, chart: Canvas, answer: object) -> Drawing:
        """Displays an answer in an unused chart, and returns its drawing.

        Deletes the chart later.
        """
        chart.deleteLater()
        chart.display(answer, self._labels)
        return picture_for_report(chart)

    def pdf(self, progress: Progress) -> bytes:
        """Writes the sections that have any content, and returns the bytes of the PDF."""
        self.pages = Pages(f"Who holds this network together? {self._title}", progress)
        try:
            self._write_findings()
            self._write_network()
            self._write_leaders()
            self._write_what_if()
            self._write_over_time()
            self._write_how_sure()
            self._write_break_up()
            self._write_decomposition()
            self._write_data_and_method()
            return self.pages.pdf()
        finally:
            del self.pages  # Qt wants its texts freed on the thread that made them.

    def _write_findings(self) -> None:
        """Writes the title, and a bullet for each main result."""
        study, pages = self._study, self.pages
        pages.title("Who holds this network together?", f"{self._title} · {date.today():%Y-%m-%d}")
        pages.heading("Findings")
        present, ranked = int(study.scenario.present.sum()), int((self._column.ranks > 0).sum())
        people = counted(present, "person", "people")
        size = "After the what-if below, the" if self._comparison else "The"
        size += f" network has {people} and {counted(len(study.scenario.active.ties), 'tie')}."
        if ranked < present:
            size += f" The ranking covers its largest connected group, of {ranked:,}."
        if study.scenario.scope:
            size = f"Scope: {scope_title(study.scenario)}. {size}"
        bullets = [size, describe_leaders(self._ranking, self._measure)]
        bullets += [each.text for each in self._advice if each.is_about_leaders]
        if self._comparison is not None:
            happened = self._effects_text(self._comparison)
            first = tuple(self._comparison.first_before.tolist())
            if 0 < len(first) <= _MAX_EARLIER_FIRSTS:
                happened += f" Before it, first place went to {self._name_list(first)}."
            bullets.append(f"The what-if. {self._edits_text} {happened}")
        if self._over_time is not None:
            bullets.append(what_changed(self._over_time, self._labels))
        if self._robustness is not None:
            stays = who_stays(self._robustness, self._labels)
            bullets.append(f"Allowing for errors in the data: {stays}{self._robustness_caveat}")
        if self._group is not None:
            bullets.append(self._group_summary(self._group) + self._group_caveat)
        bullets.append("A high rank describes a position in the recorded ties. It proves no guilt.")
        pages.bullets(bullets)

    def _write_network(self) -> None:
        self.pages.heading("The network")
        self.pages.paragraph(
            "Each disc is a person and each line a tie. The larger the disc, the higher the value."
            + (f" {about_the_pattern(self._subgroups)}" if self._subgroups else ""),
            introduces=True,
        )
        self.pages.picture(self._pictures["network"])

    def _write_leaders(self) -> None:
        """Writes the top ten with a reason for each, unless the ranking is inconclusive."""
        pages, column, game = self.pages, self._column, self._measure.game
        if is_inconclusive(self._ranking, self._measure):
            return
        pages.heading("The leaders, and why")
        text = (
            "A person's value is what they add, on average, to the groups that they could join. "
            f"{GAME_MEANINGS[game]}"
        )
        if self._measure.index is Index.BANZHAF:
            text += " These are Banzhaf values, shown relative to the largest."
        if column.is_estimate:
            text += (
                " The values are estimates: ± is the 95 % interval, and ranks in brackets are open."
            )
        pages.paragraph(text, introduces=True)
        order = self._ranking.order(self._measure)
        order = order[self._ranking.part_numbers[order] == 0]  # The largest component.
        leaders = order[column.ranks[order] <= _LAST_LEADING_RANK].tolist()
        decimals = formatting.decimals_for(column.shown)
        rows = (
            (
                formatting.rank_text(column, vertex),
                self._labels[vertex],
                formatting.value_text(column, vertex, decimals),
                explain_value(self._study.scenario, game, vertex),
            )
            for vertex in leaders[:_MAX_LEADERS]
        )
        shares = (0.13, 0.21, 0.2, 0.46) if column.is_estimate else (0.08, 0.24, 0.15, 0.53)
        pages.table(("Rank", "Name", "Value", "Why"), shares, rows)
        if len(leaders) > _MAX_LEADERS:
            more = len(leaders) - _MAX_LEADERS
            pages.remark(f"Another {more:,} share rank {column.ranks[leaders[-1]]}.")

    def _write_what_if(self) -> None:
        """Writes the edits, their effect, and tables of who gained and lost most."""
        if (comparison := self._comparison) is None:
            return
        self.pages.heading("What if")
        self.pages.paragraph(f"Compared with {self._study.baseline_name}. {self._edits_text}")
        self.pages.paragraph(self._effects_text(comparison))
        movers = gainers_and_losers(comparison, _MAX_MOVERS)
        for title, vertices in zip(("Gained most", "Lost most"), movers, strict=True):
            rows = []
            for each in vertices.tolist():
                values = formatting.before_and_now(comparison, each)
                rows.append((self._labels[each], *values, formatting.move_text(comparison, each)))
            if rows:
                titles = (title, "Value before", "Value now", "Places")
                self.pages.table(titles, (0.42, 0.23, 0.23, 0.12), rows)
        if any(map(len, movers)):
            self.pages.remark(formatting.places_meaning(comparison))

    def _write_over_time(self) -> None:
        """Writes who leads when, the plot of ranks, and a table of the periods if they are few."""
        if (found := self._over_time) is None or "ranks" not in self._pictures:
            return
        self.pages.heading("Over time")
        self.pages.paragraph(what_changed(found, self._labels), introduces=True)
        self.pages.picture(self._pictures["ranks"])
        rows = [
            (period.title, f"{each.people:,}", f"{each.ties:,}", self._first_place_text(each))
            for period, each in zip(found.periods.each, found.ranked, strict=False)
        ]
        if len(rows) <= _MAX_PERIODS_LISTED:
            titles = ("Up to" if found.is_cumulative else "Period", "People", "Ties", "First place")
            self.pages.table(titles, (0.28, 0.12, 0.12, 0.48), rows)
        self.pages.remark(HOW_TO_READ)

    def _write_how_sure(self) -> None:
        """Writes who stays at the top, the plot of the ranges of ranks, and the assumptions."""
        if (robustness := self._robustness) is None:
            return
        self.pages.heading("How sure is the ranking?")
        stays = who_stays(robustness, self._labels)
        self.pages.paragraph(stays + self._robustness_caveat, introduces=True)
        self.pages.picture(self._pictures["ranges"])
        assumed = f"{assumptions(robustness)} {what_doubt_means(robustness)}"
        self.pages.remark(f"{assumed} The seed was {robustness.seed}.")

    def _write_break_up(self) -> None:
        """Writes the best group to remove, with a plot and a table that compare strategies."""
        if (found := self._group) is None:
            return
        pages, size = self.pages, found.removal.size
        pages.heading("What would break it up?")
        pieces = break_up_sentences.components_left(found)
        text = f"{self._group_summary(found)} {pieces}{self._group_caveat}"
        pages.paragraph(text, introduces=bool(found.curves))
        if found.curves:
            pages.picture(self._pictures["curves"])
        rows = [
            (
                strategy,
                self._name_list(curve[size].group),
                break_up_sentences.pairs_text(curve[size].pairs),
                f"{max(curve[size].component_sizes, default=0):,}",
            )
            for strategy in Strategy
            if len(curve := found.curves.get(strategy, ())) > size
        ]
        if rows:
            titles = ("Chosen by", "Removed", "Pairs left", "Largest piece")
            pages.table(titles, (0.17, 0.53, 0.13, 0.17), rows)
        how = break_up_sentences.how_good(found)
        pages.remark(
            "A connected pair is two people who can reach each other, directly or through others. "
            "Betweenness (lying on shortest paths) and degree (the number of ties) choose anew "
            f"after each removal. {how} {break_up_sentences.REPAIR_CAVEAT}"
        )

    def _write_decomposition(self) -> None:
        if (picture := self._tree) is None or "tree" not in self._pictures:
            return
        self.pages.heading("The tree decomposition")
        self.pages.paragraph(
            "The network, laid out as a tree of small sets of people, called bags. Every route "
            "from one branch to another passes through the people whom they share, so these are "
            f"its bottlenecks. The largest bag holds {picture.decomposition.width + 1:,} people.",
            introduces=True,
        )
        self.pages.picture(self._pictures["tree"])

    def _write_data_and_method(self) -> None:
        """Writes the sources and settings, the notices, and what a ranking does not prove."""
        pages, study = self.pages, self._study
        pages.heading("The data and the method")
        pages.table((), (0.2, 0.8), provenance_rows(study, self._ranking))
        advice = [each for each in self._advice if not each.is_about_leaders]
        notices = all_notices(study, self._ranking, advice)
        for question, is_left_out in self._is_left_out.items():
            if is_left_out:
                notices.append(f"{question} was run before later changes, and is left out.")
        if notices:
            pages.heading("Notices")
            pages.bullets(notices)
        pages.heading("What a ranking does not prove")
        pages.paragraph(WHAT_IT_DOES_NOT_PROVE)

    @property
    def _edits_text(self) -> str:
        """A sentence that lists the edits since the baseline."""
        return edits_between(self._study.baseline, self._study.scenario)

    def _effects_text(self, comparison: Comparison) -> str:
        """Returns sentences on what the edits did to the network."""
        return " ".join(describe_changes(comparison, self._labels))

    def _first_place_text(self, period: RankedPeriod) -> str:
        """Returns who has first place in a period, and whether it is shared or estimated."""
        names = listing([self._labels[each] for each in period.first], _MAX_NAMES_IN_CELL)
        how = "open between " if period.column.is_estimate else "shared by "
        return f"{how * (len(period.first) > 1)}{names}{' (estimated)' * period.column.is_estimate}"

    def _name_list(self, vertices: tuple[int, ...]) -> str:
        return listing([self._labels[vertex] for vertex in vertices], _MAX_NAMES)

    def _group_summary(self, found: BreakUp) -> str:
        """Returns who the best group to remove is, what it leaves, and how others compare."""
        effect = break_up_sentences.what_is_left(found)
        effect += break_up_sentences.other_choices(found, self._labels)
        return (
            f"{break_up_sentences.verdict(found)}: {self._name_list(found.after.group)}. {effect}"
        )
