"""What the Details pane says about each kind of selection, as HTML with every name escaped.

The baseline is the network that the user's edits are compared with. A record is a row of the data,
and a tie has one or more. A fact is a pair of a name and a value. A measure is a game with an index
(Shapley or Banzhaf), and a column holds its values and ranks by vertex, with rank 0 for unranked.
`results` holds the ranking, and `answers` the further analyses: subgroups, and the link between two
selected people. A bag is the set of people at one node of the tree decomposition.
"""

from collections import Counter
from collections.abc import Sequence
from html import escape

import numpy as np

from shapley_gui.decomposition.nice import NodeKind
from shapley_gui.drawing.tree_picture import TreePicture
from shapley_gui.formats.syntax.numbers import number_or_none
from shapley_gui.game_words import GAME_MEANINGS, GAME_NAMES
from shapley_gui.notices import bidi_isolated, counted, listing
from shapley_gui.questions.between import Link, about_the_link
from shapley_gui.questions.subgroups import ATTRIBUTE, NO_PROOF, leaders_and_bridges
from shapley_gui.ranking.comparison import Comparison
from shapley_gui.ranking.findings import (
    describe_changes,
    describe_selection,
    explain_value,
    gainers_and_losers,
    percent,
)
from shapley_gui.study.options import MAIN_GAMES
from shapley_gui.study.study import Study
from shapley_gui.ui.common import formatting
from shapley_gui.ui.common.rich_text import heading, link, links, muted, remark, table
from shapley_gui.ui.common.theme import Theme
from shapley_gui.ui.state.answers import Answers
from shapley_gui.ui.state.document import Selection
from shapley_gui.ui.state.results import Results

_MAX_SUMMARISED_COLUMNS, _MAX_FACTS, _MAX_FACT_LETTERS = 8, 40, 300
_MAX_MOVERS, _MAX_COMMONEST, _MAX_PART_SIZES = 3, 3, 8
_STALE_GREY = 0.45
_REMOVED = "Removed. Edit > Remove or restore brings them back."
_STEP_MEANINGS = {
    NodeKind.LEAF: "The count starts here, with one person who is chosen or not.",
    NodeKind.INTRODUCE: "This person joins the bag; every coalition goes on with or without them.",
    NodeKind.FORGET: "All ties of this person are counted, so they leave the bag.",
    NodeKind.JOIN: "Two branches with the same bag meet, and their counts are multiplied.",
}


def overview(study: Study, results: Results) -> str:
    """Describes the edits or, if there are none, the measure. It is shown with nothing selected."""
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


def about_edit(study: Study, comparison: Comparison) -> str:
    """Says what the edits since the baseline did to the network, and who gained and lost most."""
    happened = escape(" ".join(describe_changes(comparison, study.network.labels)))
    text = f"{heading(f'Against {study.baseline_name}')}<p>{happened}</p>"
    rows: list[tuple[str, ...]] = []
    movers = gainers_and_losers(comparison, _MAX_MOVERS)
    for title, vertices in zip(("Gained most", "Lost most"), movers, strict=True):
        if len(vertices):
            rows.append((f"<b>{title}</b>", *map(muted, ("Before", "Now", "Places"))))
        for vertex in vertices.tolist():
            colour = Theme.current().move_colour(comparison.moves[vertex]).name()
            move = f"<span style='color:{colour}'>{formatting.move_text(comparison, vertex)}</span>"
            rows.append((link(study, vertex), *formatting.before_and_now(comparison, vertex), move))
    if rows:
        return text + table(rows) + remark(formatting.places_meaning(comparison))
    beyond = " by more than the error of the estimates" * comparison.is_estimate
    same = " and neither merged nor split" * comparison.is_regrouped
    return f"{text}<p>Of those ranked both times{same}, nobody's value changed{beyond}.</p>"


def about_vertex(study: Study, results: Results, vertex: int) -> str:
    """Describes one person: why they rank as they do, their figures, ties and attributes."""
    network, ranking, column = study.network, results.ranking, results.column
    text = heading(network.labels[vertex])
    if vertex in study.scenario.removed_vertices:
        text += remark(_REMOVED)
        if results.comparison is not None:
            return text + about_edit(study, results.comparison)
    elif ranking is not None and column is not None and column.ranks[vertex] == 0:
        is_known = results.is_current
        text += remark(
            "Not ranked: outside the largest connected group." if is_known else "Not ranked yet."
        )
    elif ranking is not None:
        text += f"<p>{escape(explain_value(study.scenario, study.options.game, vertex))}</p>"
        text += _values_table(results, vertex)
    text += f"<p>{muted('Weight')} {formatting.full_number(network.weights[vertex])}"
    if neighbours := study.scenario.active.neighbours(vertex).tolist():
        text += f"<br>{muted('Tied to')} {links(study, neighbours)}"
    facts = [(name, cells[vertex]) for name, cells in network.attributes.items()]
    if network.ids[vertex] != network.labels[vertex]:
        facts.insert(0, ("Id", network.ids[vertex]))
    facts_html = _facts_html(facts).replace("<p>", "<p><b>From your data</b><br>", 1)
    return f"{text}</p>{facts_html}{_fractions(results, vertex)}"


def _values_table(results: Results, vertex: int) -> str:
    """Returns a table of a person's value and rank by each measure, the chosen one first and bold.

    It includes the baseline and the centralities, and is greyed if the ranking is out of date.
    """
    assert results.ranking is not None
    rows: list[tuple[str, ...]] = [("", muted("Value"), muted("Rank"))]
    columns = results.ranking.columns.items()
    for measure, column in sorted(columns, key=lambda item: item[1] is not results.column):
        cells = (
            formatting.column_name(measure),
            formatting.value_text(column, vertex, formatting.decimals_for(column.shown)),
            formatting.rank_text(column, vertex),
        )
        rows.append(
            tuple(f"<b>{cell}</b>" for cell in cells) if column is results.column else cells
        )
    for kind, scores in results.scores.items():
        if scores.ranks[vertex]:
            value = formatting.centrality_text(kind, scores.values[vertex])
            rows.append((kind.title(), value, str(scores.ranks[vertex])))
    comparison = results.comparison
    if comparison is not None and not np.isnan(comparison.gains[vertex]):
        before = comparison.before
        value = formatting.value_text(before, vertex, formatting.decimals_for(comparison.now.shown))
        cells = ("In the baseline", value, formatting.rank_text(before, vertex))
        rows.insert(2, tuple(map(muted, cells)))  # Under the chosen measure.
    if results.is_current:
        return table(rows)
    dimmed = Theme.current().grey(_STALE_GREY).name()
    return remark("Out of date") + f"<div style='color:{dimmed}'>{table(rows)}</div>"


def _fractions(results: Results, vertex: int) -> str:
    """Returns a person's exact Shapley values as fractions, or a link that starts computing them.

    Returns "" if the person is unranked, the ranking is out of date, or no fractions are offered.
    """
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
    """Describes several people: their link or subgroup, their totals, and their attributes.

    If all of them are removed, describes the effect of the edits instead, where that is known.
    """
    scenario, chosen = study.scenario, sorted(vertices)
    subgroup, title = (
        _subgroup_name(study, answers, chosen),
        counted(len(chosen), "person", "people"),
    )
    text = heading(f"Subgroup {subgroup}: {title}" if subgroup else title)
    if answers.link is not None:
        text += _about_link(study, answers.link)
    if subgroup:
        roles = leaders_and_bridges(
            scenario, results.column if results.is_current else None, chosen
        )
        text += f"<p>{escape(roles)}</p>{remark(NO_PROOF)}"
    if scenario.present[chosen].any():
        text += f"<p>{escape(describe_selection(scenario, chosen))}</p>"
    elif results.comparison is not None:
        return text + remark(_REMOVED) + about_edit(study, results.comparison)
    facts = [("Total weight", formatting.rounded(float(study.network.weights[chosen].sum())))]
    if results.is_current and (column := results.column) and column.ranks[chosen].any():
        ranks = column.ranks[chosen][column.ranks[chosen] > 0]
        best, worst = ranks.min(), ranks.max()
        total = formatting.rounded(float(np.nansum(column.shown[chosen])))
        facts.append(("Total value", f"about {total}" if column.is_estimate else total))
        facts.append(("Ranks", f"{best}" if best == worst else f"{best} to {worst}"))
    for name, texts in list(study.network.attributes.items())[:_MAX_SUMMARISED_COLUMNS]:
        facts.append((name, _summary([texts[vertex] for vertex in chosen])))
    return f"{text}{_facts_html(facts)}<p>{links(study, chosen)}</p>"


def _subgroup_name(study: Study, answers: Answers, chosen: list[int]) -> str:
    """Returns the name of the subgroup that consists of exactly the `chosen` people, or "".

    Tries the detected subgroups, which are numbered, and then those saved in the attribute
    `ATTRIBUTE`, where people who are removed or filtered out are ignored.
    """
    if answers.subgroups is not None and (number := answers.subgroups.number_of(chosen)):
        return str(number)
    kept, present = study.network.attributes.get(ATTRIBUTE), study.scenario.present
    if kept is None:
        return ""
    members = [at for at, text in enumerate(kept) if text == kept[chosen[0]] and present[at]]
    return kept[chosen[0]] if members == [each for each in chosen if present[each]] else ""


def _about_link(study: Study, found: Link) -> str:
    """Says how two people are linked, and lists the main go-betweens with their shares."""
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
    """Describes the selected ties and records: one tie in detail, or a summary of several."""
    scenario, network, rows = study.scenario, study.network, chosen.ties
    records, columns = scenario.records, list(scenario.records.columns.items())
    involved = np.union1d(scenario.records_of(rows), list(chosen.records)).astype(np.int64)
    if len(involved) == 1:
        facts = [
            (name, formatting.elide(of[involved[0]], _MAX_FACT_LETTERS)) for name, of in columns
        ]
    else:
        facts = [
            (name, _summary(of.cells(involved))) for name, of in columns[:_MAX_SUMMARISED_COLUMNS]
        ]
    if len(set(records.files.texts) - {""}) > 1:
        facts.append(("From", listing(records.files.distinct(involved))))
    if len(rows) != 1:
        count = len(np.unique(scenario.people.owners[records.ends(involved)]))
        people = counted(count, "person", "people")
        what = counted(len(rows), "tie") if rows else counted(len(involved), "record")
        return heading(f"{what} among {people}") + _facts_html(facts)
    row = min(rows)
    one, other = (link(study, end) for end in network.ties[row].tolist())
    state = "" if scenario.active_ties[row] else " It is removed."
    if row in scenario.certainty:
        state += f" It is marked as {scenario.certainty[row]}."
    strength = formatting.full_number(network.strengths[row])
    if (count := int(scenario.ties.record_counts[row])) > 1:
        state = f" It has {counted(count, 'record')}.{state}"
    text = f"<p>Between {one} and {other}, of strength {strength}.{state}</p>"
    return heading("Tie") + text + _facts_html(facts)


def about_node(study: Study, picture: TreePicture, node: int) -> str:
    """Describes a node of the tree decomposition: its bag, and the parts that the bag separates.

    In a nice decomposition, also explains the node's step: leaf, introduce, forget or join.
    """
    text = heading(formatting.node_name(picture, node, study.network.labels))
    new, shared = picture.members(node)
    if picture.nice is not None:
        text += f"<p>{links(study, new + shared)}</p>"
        text += f"<p>{_STEP_MEANINGS[picture.nice.nodes[node].kind]}</p>"
    else:
        text += f"<p>{links(study, new)}</p>"
        if shared:
            bottleneck = muted("Shared with its parent, and so the only way into this branch:")
            text += f"<p>{bottleneck} {links(study, shared)}</p>"
    sizes = [f"{len(part):,}" for part in picture.separated_by(node)]
    if len(sizes) > 1:
        text += (
            f"<p>Without this bag the rest falls into {len(sizes):,} parts, tinted in the network. "
            f"Their sizes: {formatting.name_list(sizes, _MAX_PART_SIZES)}.</p>"
        )
    elif sizes:
        text += "<p>Without this bag the rest stays in one piece.</p>"
    return text + remark(
        "The table counts the coalitions in this branch. A letter marks a member who is in them, "
        "and those with the same letter are connected."
    )


def _facts_html(facts: Sequence[tuple[str, str]]) -> str:
    """Returns a paragraph with a line for each fact that has a value, up to `_MAX_FACTS`; or ""."""
    lines = [
        f"{muted(bidi_isolated(name))} {escape(bidi_isolated(value))}"
        for name, value in facts
        if value
    ]
    return f"<p>{'<br>'.join(lines[:_MAX_FACTS])}</p>" if lines else ""


def _summary(cells: Sequence[str]) -> str:
    """Summarises cells as "min to max", or else as the commonest values with their counts.

    The range is used if all are numbers, and more than `_MAX_COMMONEST` differ. Blanks are ignored.
    """
    counts = Counter(filter(None, cells))
    numbers = [number for text in counts if (number := number_or_none(text)) is not None]
    if len(numbers) == len(counts) and len(counts) > _MAX_COMMONEST:
        return f"{formatting.full_number(min(numbers))} to {formatting.full_number(max(numbers))}"
    values = [
        f"{bidi_isolated(formatting.elide(text))} ({n:,})" for text, n in counts.most_common()
    ]
    return formatting.name_list(values, _MAX_COMMONEST)
