"""What the report says, section by section."""

from dataclasses import replace
from datetime import date

from shapley_gui.exports.provenance import WHAT_IT_DOES_NOT_PROVE, all_notices, provenance_rows
from shapley_gui.game_words import GAME_MEANINGS
from shapley_gui.games import Index
from shapley_gui.notices import counted, listing
from shapley_gui.progress import Progress
from shapley_gui.questions import break_up_sentences, how_sure_sentences
from shapley_gui.questions.break_up import BreakUp, Strategy, break_up_inputs
from shapley_gui.questions.how_sure import Robustness, how_sure_inputs
from shapley_gui.questions.over_time import HOW_TO_READ, RankedPeriod, what_changed
from shapley_gui.questions.subgroups import about_the_pattern
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.ranking.findings import (
    gainers_and_losers,
    says_nothing,
    what_happened,
    who_leads,
    why,
)
from shapley_gui.ranking.ranking import Ranking
from shapley_gui.study.difference import edits_between
from shapley_gui.study.scoping import scope_title
from shapley_gui.study.study import BY_SUBGROUP
from shapley_gui.ui.common import formatting
from shapley_gui.ui.pictures.canvas import Canvas
from shapley_gui.ui.questions.curves_chart import CurvesChart
from shapley_gui.ui.questions.ranges_chart import RangesChart
from shapley_gui.ui.questions.ranks_chart import RanksChart
from shapley_gui.ui.report.pages import Pages, picture_for_report
from shapley_gui.ui.state.app_state import AppState

_LEADERS, _MAX_LEADERS = 10, 15
_MAX_PERIODS_LISTED = 40
_BEFORE_THE_EDITS = " This was found before the what-if."


class Report:
    """Takes what it needs from the window when it is made, so that `pdf` can run as a job."""

    pages: Pages
    """Exists only while `pdf` runs."""

    def __init__(self, app: AppState, ranking: Ranking, network: Canvas, tree: Canvas) -> None:
        """The ranking and both pictures must be current."""
        self._ranking, self._title = ranking, app.document.title
        self._study = study = app.document.study
        self._labels, self._measure = study.network.labels, study.options.measure
        self._column, self._comparison = ranking.columns[self._measure], app.results.comparison
        self._advice, self._tree = app.results.advice, app.tree.picture
        # An answer counts if it is about this network, or about the baseline of the what-if.
        states = {"": study}
        if self._comparison is not None:
            states[_BEFORE_THE_EDITS] = replace(study, scenario=study.baseline)
        self._robustness: Robustness | None = None
        self._group: BreakUp | None = None
        self._robustness_when = self._group_when = ""
        for when, state in reversed(states.items()):
            if app.answers.how_sure.latest_inputs == how_sure_inputs(state):
                self._robustness, self._robustness_when = app.answers.robustness, when
            if app.answers.break_up.latest_inputs == break_up_inputs(state):
                self._group, self._group_when = app.answers.best_group, when
        self._is_robustness_left_out = bool(app.answers.robustness and not self._robustness)
        self._is_group_left_out = bool(app.answers.best_group and not self._group)
        self._over_time = app.answers.over_time.current
        self._is_over_time_left_out = bool(app.answers.periods and not self._over_time)
        self._subgroups = app.answers.subgroups if study.display.colour_by == BY_SUBGROUP else None
        self._draw_pictures(network, tree)

    def _draw_pictures(self, network: Canvas, tree: Canvas) -> None:
        self._pictures = {"network": picture_for_report(network, 0.56)}
        if tree.can_export:
            self._pictures["tree"] = picture_for_report(tree, 0.72)
        if self._over_time is not None and len(self._over_time.order):
            ranks = RanksChart()
            ranks.deleteLater()
            ranks.show_over_time(self._over_time, self._labels)
            self._pictures["ranks"] = picture_for_report(ranks)
        if self._robustness is not None:
            ranges = RangesChart()
            ranges.deleteLater()
            ranges.show_robustness(self._robustness, self._labels)
            self._pictures["ranges"] = picture_for_report(ranges)
        if self._group is not None and self._group.curves:
            curves = CurvesChart()
            curves.deleteLater()
            curves.show_break_up(self._group, self._labels)
            self._pictures["curves"] = picture_for_report(curves)

    def pdf(self, progress: Progress) -> bytes:
        self.pages = Pages(f"Who holds this network together? {self._title}", progress)
        try:
            self.findings()
            self.network()
            self.leaders()
            self.what_if()
            self.over_time()
            self.how_sure()
            self.break_up()
            self.decomposition()
            self.data_and_method()
            return self.pages.pdf()
        finally:
            del self.pages  # Qt wants its texts freed on the thread that made them.

    def findings(self) -> None:
        study, pages = self._study, self.pages
        pages.title(
            "Who holds this network together?",
            f"{self._title} · {date.today():%Y-%m-%d}",
        )
        pages.heading("Findings")
        present, ranked = int(study.scenario.present.sum()), int((self._column.ranks > 0).sum())
        size = (
            f"{counted(present, 'person', 'people')} and "
            f"{counted(len(study.scenario.active.ties), 'tie')}"
        )
        size = (
            f"{'After the what-if below, the' if self._comparison else 'The'} network has {size}."
        )
        if ranked < present:
            size += f" The ranking covers its largest connected group, of {ranked:,}."
        if study.scenario.scope:
            size = f"Scope: {scope_title(study.scenario)}. {size}"
        bullets = [size]
        bullets.append(who_leads(self._ranking, self._measure))
        bullets += [each.text for each in self._advice if each.is_about_leaders]
        if self._comparison is not None:
            happened = self._happened(self._comparison)
            first = tuple(self._comparison.first_before.tolist())
            before = f" Before it, first place went to {self._named(first)}." * (0 < len(first) < 4)
            bullets.append(f"The what-if. {self._edits} {happened}{before}")
        if self._over_time is not None:
            bullets.append(what_changed(self._over_time, self._labels))
        if self._robustness is not None:
            stays = how_sure_sentences.who_stays(self._robustness, self._labels)
            bullets.append(f"Allowing for errors in the data: {stays}{self._robustness_when}")
        if self._group is not None:
            bullets.append(self._about_the_group(self._group) + self._group_when)
        bullets.append("A high rank describes a position in the recorded ties. It proves no guilt.")
        pages.bullets(bullets)

    def network(self) -> None:
        self.pages.heading("The network")
        self.pages.paragraph(
            "Each disc is a person and each line a tie. The larger the disc, the higher the value."
            + (f" {about_the_pattern(self._subgroups)}" if self._subgroups else ""),
            introduces=True,
        )
        self.pages.picture(self._pictures["network"])

    def leaders(self) -> None:
        pages, column, game = self.pages, self._column, self._measure.game
        if says_nothing(self._ranking, self._measure):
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
        order = order[self._ranking.part_numbers[order] == 0]
        leaders = order[column.ranks[order] <= _LEADERS].tolist()
        decimals = formatting.decimals_for(column.shown)
        rows = (
            (
                formatting.rank_text(column, vertex),
                self._labels[vertex],
                formatting.value_text(column, vertex, decimals),
                why(self._study.scenario, game, vertex),
            )
            for vertex in leaders[:_MAX_LEADERS]
        )
        shares = (0.13, 0.21, 0.2, 0.46) if column.is_estimate else (0.08, 0.24, 0.15, 0.53)
        pages.table(("Rank", "Name", "Value", "Why"), shares, rows)
        if len(leaders) > _MAX_LEADERS:
            more = len(leaders) - _MAX_LEADERS
            pages.remark(f"Another {more:,} share rank {column.ranks[leaders[-1]]}.")

    def what_if(self) -> None:
        if (comparison := self._comparison) is None:
            return
        self.pages.heading("What if")
        self.pages.paragraph(f"Compared with {self._study.baseline_name}. {self._edits}")
        self.pages.paragraph(self._happened(comparison))
        movers = gainers_and_losers(comparison, 5)
        for title, vertices in zip(("Gained most", "Lost most"), movers, strict=True):
            rows = [
                (
                    self._labels[each],
                    *formatting.before_and_now(comparison, each),
                    formatting.move_text(comparison, each),
                )
                for each in vertices.tolist()
            ]
            if rows:
                self.pages.table(
                    (title, "Value before", "Value now", "Places"), (0.42, 0.23, 0.23, 0.12), rows
                )
        if any(map(len, movers)):
            self.pages.remark(formatting.places_meaning(comparison))

    def over_time(self) -> None:
        if (found := self._over_time) is None or "ranks" not in self._pictures:
            return
        self.pages.heading("Over time")
        self.pages.paragraph(what_changed(found, self._labels), introduces=True)
        self.pages.picture(self._pictures["ranks"])
        rows = [
            (period.title, f"{each.people:,}", f"{each.ties:,}", self._first_in(each))
            for period, each in zip(found.periods.each, found.ranked, strict=False)
        ]
        if len(rows) <= _MAX_PERIODS_LISTED:
            titles = ("Up to" if found.is_cumulative else "Period", "People", "Ties", "First place")
            self.pages.table(titles, (0.28, 0.12, 0.12, 0.48), rows)
        self.pages.remark(HOW_TO_READ)

    def how_sure(self) -> None:
        if (robustness := self._robustness) is None:
            return
        self.pages.heading("How sure is the ranking?")
        self.pages.paragraph(
            how_sure_sentences.who_stays(robustness, self._labels) + self._robustness_when,
            introduces=True,
        )
        self.pages.picture(self._pictures["ranges"])
        self.pages.remark(
            f"{how_sure_sentences.assumptions(robustness)} "
            f"{how_sure_sentences.what_doubt_means(robustness)} The seed "
            "was "
            f"{robustness.seed}."
        )

    def break_up(self) -> None:
        if (found := self._group) is None:
            return
        pages, size = self.pages, found.removal.size
        pages.heading("What would break it up?")
        pieces = break_up_sentences.components_left(found)
        text = f"{self._about_the_group(found)} {pieces}{self._group_when}"
        pages.paragraph(text, introduces=bool(found.curves))
        if found.curves:
            pages.picture(self._pictures["curves"])
        rows = [
            (
                strategy,
                self._named(curve[size].group),
                break_up_sentences.pairs_text(curve[size].pairs),
                f"{max(curve[size].component_sizes, default=0):,}",
            )
            for strategy in Strategy
            if len(curve := found.curves.get(strategy, ())) > size
        ]
        if rows:
            pages.table(
                ("Chosen by", "Removed", "Pairs left", "Largest piece"),
                (0.17, 0.53, 0.13, 0.17),
                rows,
            )
        how = break_up_sentences.how_good(found)
        pages.remark(
            "A connected pair is two people who can reach each other, directly or through others. "
            "Betweenness (lying on shortest paths) and degree (the number of ties) choose anew "
            "after "
            f"each removal. {how} {break_up_sentences.REPAIR_CAVEAT}"
        )

    def decomposition(self) -> None:
        if (picture := self._tree) is None or "tree" not in self._pictures:
            return
        self.pages.heading("The tree decomposition")
        self.pages.paragraph(
            "The network, laid out as a tree of small sets of people, called bags. Every route "
            "from "
            "one branch to another passes through the people whom they share, so these are its "
            f"bottlenecks. The largest bag holds {picture.decomposition.width + 1:,} people.",
            introduces=True,
        )
        self.pages.picture(self._pictures["tree"])

    def data_and_method(self) -> None:
        pages, study = self.pages, self._study
        pages.heading("The data and the method")
        pages.table((), (0.2, 0.8), provenance_rows(study, self._ranking))
        advice = [each for each in self._advice if not each.is_about_leaders]
        notices = all_notices(study, self._ranking, advice)
        if self._is_robustness_left_out:
            notices.append("How sure was run before later changes, and is left out.")
        if self._is_over_time_left_out:
            notices.append("Over time was run before later changes, and is left out.")
        if self._is_group_left_out:
            notices.append("Break up was run before later changes, and is left out.")
        if notices:
            pages.heading("Notices")
            pages.bullets(notices)
        pages.heading("What a ranking does not prove")
        pages.paragraph(WHAT_IT_DOES_NOT_PROVE)

    @property
    def _edits(self) -> str:
        return edits_between(self._study.baseline, self._study.scenario)

    def _happened(self, comparison: Comparison) -> str:
        return " ".join(what_happened(comparison, self._labels))

    def _first_in(self, period: RankedPeriod) -> str:
        names = listing([self._labels[each] for each in period.first], 4)
        how = "open between " if period.column.is_estimate else "shared by "
        return f"{how * (len(period.first) > 1)}{names}{' (estimated)' * period.column.is_estimate}"

    def _named(self, vertices: tuple[int, ...]) -> str:
        return listing([self._labels[vertex] for vertex in vertices], 25)

    def _about_the_group(self, found: BreakUp) -> str:
        effect = break_up_sentences.what_is_left(found)
        effect += break_up_sentences.other_choices(found, self._labels)
        return f"{break_up_sentences.verdict(found)}: {self._named(found.after.group)}. {effect}"
