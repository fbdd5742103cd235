"""Makes random cases and edits, collects what the program says of them, and checks it all."""

import ast
import html
import re
from copy import deepcopy
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from python_calamine import CalamineWorkbook

import shapley_gui
from shapley_gui.engine.request import Method
from shapley_gui.games import Game, Index
from shapley_gui.progress import SILENT
from shapley_gui.questions import how_sure_sentences
from shapley_gui.questions.between import about_the_link, who_links
from shapley_gui.questions.how_sure import how_sure
from shapley_gui.questions.over_time import over_time, what_changed
from shapley_gui.questions.subgroups import about_the_pattern, find_subgroups, leaders_and_bridges
from shapley_gui.ranking import findings
from shapley_gui.ranking.advice import advice_on, ignored_weights
from shapley_gui.ranking.comparison import compare
from shapley_gui.ranking.partition import partition_notices
from shapley_gui.ranking.ranker import Ranker, last
from shapley_gui.ranking.second_opinion import second_opinion
from shapley_gui.study.difference import edits_between
from shapley_gui.study.options import Components, Options
from shapley_gui.study.question_settings import Perturbation
from shapley_gui.study.scope.periods import Splitting, Step
from shapley_gui.ui.details import descriptions
from shapley_gui.ui.report.pages import Pages
from shapley_gui.ui.state.document import Document, Selection
from tests.claims.facts import Facts
from tests.claims.registry import verify
from tests.random_case import Edits
from tests.samples import spider
from tests.ui.user import choosing

WORDING = (
    "ranking/findings.py",
    "ranking/advice.py",
    "ranking/partition.py",
    "questions/how_sure_sentences.py",
    "questions/between.py",
    "questions/over_time.py",
    "questions/subgroups.py",
)
GAMES = (Game.WCONN2, Game.WCONN2, Game.CONN, Game.PAIRS, Game.WCONN3, Game.MONOTONIC)


def edited(run, options=None):
    """Builds a case, pins it, edits it, and returns what is true of the two."""
    chance = run.chance
    if options is None:
        for step in [run.add_person] * 2 + [run.tie_someone_new] * chance.randint(3, 7):
            step()
        for _ in range(chance.randint(0, 12)):
            run.step()
    run.pin()
    baseline = deepcopy(run.model)
    run.pin = lambda: None
    for _ in range(chance.choice([1, 1, 2, 4, 8])):
        run.step()
    options = options or Options(
        chance.choice(GAMES), components=chance.choice([Components.LARGEST, *Components])
    )
    run.document.set_without_undo(
        options=options, perturbation=Perturbation(0.25, 0.5, runs=12, top=chance.randint(1, 4))
    )
    return Facts(run.model, baseline, options)


def statements(facts, study):
    """Each text that the wording code makes of a case. Sets what it is about in `facts`."""
    scenario, measure, labels = study.scenario, study.options.measure, study.network.labels
    ranking = last(Ranker().rank(study, SILENT))
    yield from (each.text for each in partition_notices(study, ranking.partition))
    yield edits_between(study.baseline, scenario)
    if not facts.graph:
        return
    column = ranking.columns[measure]
    facts.answer = column if column.is_estimate else None
    yield findings.describe_leaders(ranking, measure)
    yield from (
        each.text
        for each in advice_on(study, ranking, second_opinion(study, ranking.partition, SILENT))
    )
    if column.is_estimate:
        return
    if ignored := ignored_weights(study.baseline, scenario, study.options.game):
        yield ignored.text
    if facts.then.graph:
        baseline = last(Ranker().rank(replace(study, scenario=study.baseline), SILENT))
        yield from findings.describe_changes(compare(ranking, baseline, measure), labels)
    people = scenario.present.nonzero()[0].tolist()
    for person in people:
        facts.subject = labels[person]
        yield findings.explain_value(scenario, study.options.game, person)
    facts.subject = {labels[each] for each in people[::3]}
    yield findings.describe_selection(scenario, people[::3])
    yield from about_groups_and_links(facts, study, column)
    if scenario.in_scope.records.any():
        splitting = Splitting("Date", Step.MONTH, is_cumulative=len(people) % 3 == 0)
        so_far = list(over_time(replace(study, splitting=splitting), SILENT))
        facts.answer = so_far[-1]
        yield what_changed(so_far[-1], labels)
        facts.answer = so_far[0]
        yield "".join(what_changed(so_far[0], labels).partition("So far")[1:])
    facts.answer = found = last(how_sure(study, ranking, SILENT))
    yield from (how_sure_sentences.who_stays(found, labels), how_sure_sentences.assumptions(found))
    yield how_sure_sentences.what_doubt_means(None)


def about_groups_and_links(facts, study, column):
    scenario, labels = study.scenario, study.network.labels
    people = scenario.present.nonzero()[0].tolist()
    for ends in list(pairwise(people))[:4]:
        facts.subject = {labels[each] for each in ends}
        yield about_the_link(last(who_links(scenario, ends, 0, SILENT)), labels)
    facts.answer = found = find_subgroups(scenario, 0, SILENT)
    yield about_the_pattern(found)
    members = (found.numbers == 1).nonzero()[0].tolist()
    facts.subject = {labels[each] for each in members}
    yield leaders_and_bridges(scenario, column, members)


def unusual_cases():
    """Those that chance would hardly make."""
    sampled = {"method": Method.RANDOM, "samples": 400}
    for graph, strength, options in (
        (spider(), 1, Options()),
        (nx.gnm_random_graph(20, 30, 1), 1, Options()),
        *(
            (nx.Graph([(0, 1), (2, 3)]), 1, Options(game, components=Components.WHOLE))
            for game in Game
        ),
        (nx.complete_graph(8), 1, Options()),
        (nx.complete_graph(2), 1, Options(Game.PAIRS)),
        (nx.lollipop_graph(8, 1), 1, Options(Game.PAIRS)),
        (nx.star_graph(4), 0.1, Options(Game.MONOTONIC)),
        (nx.cycle_graph(9), 1, Options(**sampled)),
        (nx.star_graph(6), 1, Options(Game.PAIRS, **sampled)),
        (nx.path_graph(120), 1, Options(index=Index.BANZHAF, **sampled)),
        (nx.empty_graph(0), 1, Options()),
    ):
        run = Edits.on_nothing(Document(None), 0)
        run.build(graph, strength)
        run.step = lambda: None
        yield run, options


def test_every_sentence_is_true_and_every_wording_is_met(qapp):
    said = []
    random_cases = ((Edits.on_nothing(Document(None), seed), None) for seed in range(60))
    for run, options in (*random_cases, *unusual_cases()):
        facts = edited(run, options)
        for text in statements(facts, run.document.study):
            verify(facts, text)
            said.append(text)
    everything = " ".join(said)
    unmet = [each for each in phrases() if each not in everything]
    assert not [each for each in unmet if not each.startswith(TESTED_ELSEWHERE)], "\n".join(unmet)


# Wording that these cases cannot bring out, under the file that checks it.
TESTED_ELSEWHERE = (
    # ranking/test_findings.py
    *("under 1 %", "over 99 %", ", so their order", "of them are"),
    # questions/test_how_sure.py
    *("Connected pairs needs", "copies had to be", ", which adds little", ", and that noise"),
    # questions/test_over_time.py
    *("To follow a network", "Left out, as in no period"),
    # The same for every case.
    *("Finding ", "Each period is ranked", "The loaded decomposition"),
)


def phrases():
    """The pieces of three words or more that the wording code puts into sentences."""
    for name in WORDING:
        tree = ast.parse((Path(shapley_gui.__file__).parent / name).read_text("utf-8"))
        remarks = {id(each.value) for each in ast.walk(tree) if isinstance(each, ast.Expr)}
        for each in ast.walk(tree):
            is_text = isinstance(each, ast.Constant) and isinstance(each.value, str)
            if is_text and id(each) not in remarks and len(each.value.split()) > 2:
                yield each.value.strip()


def movers(rows):
    """The table of who gained and lost, as two sentences."""
    text = ""
    for name, before, now, _ in rows:
        text += f"\n{name}: " if name.endswith("most") else f"{name} {before} {now}; "
    return text.replace("; \n", "\n").removesuffix("; ")


def plain(rich):
    return html.unescape(re.sub(r"<[^>]+>", "", re.sub(r"</(?:p|h3)>", "\n", rich)))


def in_details(facts, user):
    study, results = user.document.study, user.results
    if results.comparison is not None:
        rich = descriptions.overview(study, results)
        rows = [
            map(plain, re.findall(r"<td.*?</td>", row)) for row in re.findall("<tr>.*?</tr>", rich)
        ]
        yield plain(re.sub("<table.*</table>", "", rich)) + movers(rows)
    ranked = results.column.ranks.nonzero()[0].tolist()
    for person in ranked[:3]:
        user.document.select(Selection(frozenset({person})))
        facts.subject = study.network.labels[person]
        yield user.details.split("\n")[1]
    if len(ranked) > 1:
        user.document.select(Selection(frozenset(ranked[:2])))
        facts.subject = user.selected
        user.settle()
        lines = user.details.split("\n")
        yield from (lines[1], next(each for each in lines if each.startswith("They have")))
    user.document.select(Selection())


@pytest.fixture
def pages(monkeypatch):
    """What a report is given, as (heading, kind, arguments). Its pictures are left out."""
    given = []

    def note(kind):
        original = getattr(Pages, kind)

        def noting(self, *arguments, **named):
            arguments = [each if isinstance(each, str) else list(each) for each in arguments]
            given.append((arguments[0] if kind == "heading" else given[-1][0], kind, arguments))
            original(self, *arguments, **named)

        monkeypatch.setattr(Pages, kind, noting)

    for kind in ("heading", "paragraph", "bullets", "table"):
        note(kind)
    monkeypatch.setattr(Pages, "picture", lambda *_, **__: None)
    return given


def in_the_report(facts, pages):
    for heading, kind, arguments in pages:
        if (heading, kind) == ("Findings", "bullets"):
            yield from (each.removeprefix("The what-if. ") for each in arguments[0][:-1])
        elif (heading, kind) == ("The leaders, and why", "table"):
            for rank, name, _, explain_value in arguments[2]:
                assert facts.now.ranks[name] == int(rank)
                facts.subject = name
                yield explain_value
        elif heading == "What if" and kind != "heading":
            yield arguments[0] if kind == "paragraph" else movers([arguments[0], *arguments[2]])
        elif (heading, kind) == ("Notices", "bullets"):
            yield from (each for each in arguments[0] if not each.startswith("more.csv"))


@pytest.mark.parametrize("seed", range(204, 214))
def test_details_notices_workbook_and_report_say_only_what_is_true(user, pages, tmp_path, seed):
    user.keys("Ctrl+N")
    run = Edits(user.document, seed)
    facts = edited(run)
    # A detour, which may leave rankings behind that belong to another scenario.
    user.settle()
    before, steps = deepcopy(run.model), user.document.undo_stack.index()
    run.merge()
    user.settle()
    user.document.undo_stack.setIndex(steps)
    facts = Facts(before, facts.then.model, facts.options)
    user.settle()
    assert facts.graph
    for text in in_details(facts, user):
        verify(facts, text)
    verify(
        facts,
        "\n".join(line for line in user.notices.split("\n") if not line.startswith("more.csv")),
    )
    user.keys("Ctrl+P", choosing(tmp_path / "report.pdf"))
    for text in in_the_report(facts, pages):
        verify(facts, text)
    user.menu("File", *user.path_to("Export an Excel"), answers=[choosing(tmp_path / "a.xlsx")])
    for title, text in (
        CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(1).to_python()
    ):
        if title in ("Network", "Scope", "Baseline", "Notice") and not text.startswith("more.csv"):
            verify(facts, text)
