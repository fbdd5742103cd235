"""What Details says, as rich text in which every name is escaped."""

from collections import Counter
from collections.abc import Sequence
from html import escape

import numpy as np

from shapley_gui.formats.syntax.numbers import number_or_none
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.notices import counted, isolated, listing
from shapley_gui.questions.between import Link, about_the_link
from shapley_gui.questions.subgroups import ATTRIBUTE, NO_PROOF, leaders_and_bridges
from shapley_gui.ranking.findings import percent, sum_up, why
from shapley_gui.study.options import MAIN_GAMES
from shapley_gui.study.study import Study
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.rich_text import heading, link, links, muted, remark, table
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.details.about_edit import about_edit
from shapley_gui.ui.state.answers import Answers
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.state.results import Results

_MAX_SUMMED_UP = 8


def overview(study: Study, results: Results) -> str:
    if results.comparison is not None:
        return about_edit(study, results.comparison)
    measure = study.options.measure
    negative = "; a negative one, someone who mostly hangs loose" * measure.game.needs_connection
    return (
        heading(formatting.measure_name(measure))
        + f"<p>{GAME_MEANINGS[measure.game]} A person's value is what they add, on average, "
        "to the groups that they could join. A high value marks someone who holds the network "
        f"together{negative}.</p>"
        + remark("Select a person, a tie or a bag to see its figures here.")
    )


def about_vertex(study: Study, results: Results, vertex: int) -> str:
    network, ranking, leading = study.network, results.ranking, results.column
    text = heading(network.labels[vertex])
    if vertex in study.scenario.removed_vertices:
        text += remark("Removed. Edit > Remove or restore brings them back.")
        if results.comparison is not None:
            return text + about_edit(study, results.comparison)
    elif ranking is not None and leading is not None and leading.ranks[vertex] == 0:
        is_known = results.is_current
        text += remark(
            "Not ranked: outside the largest connected group." if is_known else "Not ranked yet."
        )
    elif ranking is not None:
        text += f"<p>{escape(why(study.scenario, study.options.game, vertex))}</p>"
        text += _figures(results, vertex)
    text += f"<p>{muted('Weight')} {formatting.full_number(network.weights[vertex])}"
    if neighbours := study.scenario.active.neighbours(vertex).tolist():
        text += f"<br>{muted('Tied to')} {links(study, neighbours)}"
    facts = [(name, column[vertex]) for name, column in network.attributes.items()]
    if network.ids[vertex] != network.labels[vertex]:
        facts.insert(0, ("Id", network.ids[vertex]))
    stated = _stated(facts).replace("<p>", "<p><b>From your data</b><br>", 1)
    return f"{text}</p>{stated}{_fractions(results, vertex)}"


def _figures(results: Results, vertex: int) -> str:
    assert results.ranking is not None
    rows: list[tuple[str, ...]] = [("", muted("Value"), muted("Rank"))]
    columns = results.ranking.columns.items()
    for measure, column in sorted(columns, key=lambda item: item[1] is not results.column):
        cells = (
            formatting.column_name(measure),
            formatting.value_text(column, vertex, formatting.decimals_for(column.shown)),
            formatting.rank_text(column, vertex),
        )
        rows.append(_each_bold(cells) if column is results.column else cells)
    for kind, scores in results.scores.items():
        if scores.ranks[vertex]:
            value = formatting.centrality_text(kind, scores.values[vertex])
            rows.append((kind.title(), value, str(scores.ranks[vertex])))
    comparison = results.comparison
    if comparison is not None and not np.isnan(comparison.gains[vertex]):
        before = comparison.before
        value = formatting.value_text(before, vertex, formatting.decimals_for(comparison.now.shown))
        rows.insert(
            2, tuple(map(muted, ("In the baseline", value, formatting.rank_text(before, vertex))))
        )
    if results.is_current:
        return table(rows)
    dimmed = Theme.current().grey(0.45).name()
    return remark("Out of date") + f"<div style='color:{dimmed}'>{table(rows)}</div>"


def _each_bold(cells: tuple[str, str, str]) -> tuple[str, str, str]:
    return f"<b>{cells[0]}</b>", f"<b>{cells[1]}</b>", f"<b>{cells[2]}</b>"


def _fractions(results: Results, vertex: int) -> str:
    if not results.is_current or results.column is None or results.column.ranks[vertex] == 0:
        return ""
    if results.fractions is None:
        return "<p><a href='fractions'>Show as exact fractions</a></p>" * results.offers_fractions
    titles = {game: f"{GAME_NAMES[game]}, exact Shapley value" for game in MAIN_GAMES}
    return "".join(
        f"<p>{muted(title)}<br>{results.fractions[game][vertex]}</p>"
        for game, title in titles.items()
    )


def about_vertices(
    study: Study, results: Results, answers: Answers, vertices: frozenset[int]
) -> str:
    scenario, chosen = study.scenario, sorted(vertices)
    subgroup, title = _subgroup(study, answers, chosen), counted(len(chosen), "person", "people")
    text = heading(f"Subgroup {subgroup}: {title}" if subgroup else title)
    if answers.link is not None:
        text += _about_link(study, answers.link)
    if subgroup:
        roles = leaders_and_bridges(
            scenario, results.column if results.is_current else None, chosen
        )
        text += f"<p>{escape(roles)}</p>{remark(NO_PROOF)}"
    if scenario.present[chosen].any():
        text += f"<p>{escape(sum_up(scenario, chosen))}</p>"
    elif results.comparison is not None:
        return (
            text
            + remark("Removed. Edit > Remove or restore brings them back.")
            + about_edit(study, results.comparison)
        )
    facts = [("Total weight", formatting.rounded(float(study.network.weights[chosen].sum())))]
    if results.is_current and (column := results.column) and column.ranks[chosen].any():
        ranks = column.ranks[chosen][column.ranks[chosen] > 0]
        best, worst = ranks.min(), ranks.max()
        total = formatting.rounded(float(np.nansum(column.shown[chosen])))
        facts.append(("Total value", f"about {total}" if column.is_estimate else total))
        facts.append(("Ranks", f"{best}" if best == worst else f"{best} to {worst}"))
    for name, texts in list(study.network.attributes.items())[:_MAX_SUMMED_UP]:
        facts.append((name, _in_brief([texts[vertex] for vertex in chosen])))
    return f"{text}{_stated(facts)}<p>{links(study, chosen)}</p>"


def _subgroup(study: Study, answers: Answers, chosen: list[int]) -> str:
    """The one that consists of just these people: as it is found, or as it was kept and edited."""
    if answers.subgroups is not None and (number := answers.subgroups.number_of(chosen)):
        return str(number)
    kept, present = study.network.attributes.get(ATTRIBUTE), study.scenario.present
    if kept is None:
        return ""
    members = [at for at, text in enumerate(kept) if text == kept[chosen[0]] and present[at]]
    return kept[chosen[0]] if members == [each for each in chosen if present[each]] else ""


def _about_link(study: Study, found: Link) -> str:
    text = f"<p>{escape(about_the_link(found, study.network.labels))}</p>"
    if not found.foremost:
        return text
    rows = [("<b>Go-between</b>", muted("Share"))]
    for each in found.foremost:
        error = "" if found.errors is None else f" ± {percent(found.errors[each])}"
        rows.append((link(study, each), percent(found.shares[each]) + error))
    if len(rest := found.go_betweens[len(found.foremost) :]):
        rows.append((muted(f"{len(rest):,} more"), percent(found.shares[rest].sum())))
    return text + table(rows) + remark("A share counts every route, and not just the shortest.")


def about_ties(study: Study, chosen: Selection) -> str:
    scenario, network, records, rows = (
        study.scenario,
        study.network,
        study.scenario.records,
        chosen.ties,
    )
    theirs = np.union1d(scenario.records_of(rows), list(chosen.records)).astype(np.int64)
    titles = list(records.columns)[:_MAX_SUMMED_UP]
    if len(theirs) == 1:
        facts = [
            (name, formatting.elide(column[theirs[0]], 300))
            for name, column in records.columns.items()
        ]
    else:
        facts = [(name, _in_brief(records.columns[name].cells(theirs))) for name in titles]
    if len(set(records.files.texts) - {""}) > 1:
        facts.append(("From", listing(records.files.distinct(theirs))))
    if len(rows) != 1:
        people = counted(
            len(np.unique(scenario.people.owners[records.ends(theirs)])), "person", "people"
        )
        what = counted(len(rows), "tie") if rows else counted(len(theirs), "record")
        return heading(f"{what} among {people}") + _stated(facts)
    row = min(rows)
    one, other = (link(study, end) for end in network.ties[row].tolist())
    state = "" if scenario.ties_in_force[row] else " It is removed."
    if row in scenario.certainty:
        state += f" It is marked as {scenario.certainty[row]}."
    strength = formatting.full_number(network.strengths[row])
    if (count := int(scenario.ties.record_counts[row])) > 1:
        state = f" It has {counted(count, 'record')}.{state}"
    return (
        f"{heading('Tie')}<p>Between {one} and {other}, of strength {strength}.{state}</p>"
        + _stated(facts)
    )


def _stated(facts: Sequence[tuple[str, str]]) -> str:
    lines = [f"{muted(isolated(name))} {escape(isolated(value))}" for name, value in facts if value]
    return f"<p>{'<br>'.join(lines[:40])}</p>" if lines else ""


def _in_brief(cells: Sequence[str]) -> str:
    """The range of many numbers, and otherwise the commonest values with their counts."""
    counts = Counter(filter(None, cells))
    numbers = [number for text in counts if (number := number_or_none(text)) is not None]
    if len(numbers) == len(counts) > 3:
        return f"{formatting.full_number(min(numbers))} to {formatting.full_number(max(numbers))}"
    return formatting.name_list(
        [f"{isolated(formatting.elide(text))} ({count:,})" for text, count in counts.most_common()],
        3,
    )
