"""Random edits to a case, and a model of it that is no more than a list of rows."""

import random
from collections import defaultdict
from types import SimpleNamespace

import networkx as nx

from shapley_gui.errors import ShapleyError
from shapley_gui.formats.options import GUESS_ALL, Repeats
from shapley_gui.formats.source import Source
from shapley_gui.network import Network
from shapley_gui.progress import SILENT
from shapley_gui.records import Certainty
from shapley_gui.study.files.opening import with_more_ties
from shapley_gui.study.scenario import Scope
from shapley_gui.study.study import Study
from shapley_gui.ui.state import edits
from shapley_gui.ui.state.document import Selection

KINDS = ("call", "meeting")
# Each query, with what it asks of a row.
SCOPES = {
    "": lambda row: True,
    "Date: 2024-01": lambda row: row.month == 1,
    "Date: 2024-02..2024-03": lambda row: row.month > 1,
    "Type: not call": lambda row: row.kind != "call",
    "Type: call Date: <2024-03": lambda row: row.kind == "call" and row.month < 3,
}


class Model:
    """Identifiers and rows, in the order in which they were made."""

    def __init__(self):
        self.people, self.rows, self.scope, self.rule = [], [], "", Repeats.LARGEST
        self.months = None
        """A period within the scope."""

    def enter(self, name, weight=1):
        at = len(self.people)
        self.people.append(
            SimpleNamespace(
                id=name, name=name, weight=weight, role="", owner=at, gone=False, exists=True
            )
        )
        return at

    def own(self, person):
        return [each for each in self.people if each.owner == person]

    def tie_of(self, row):
        return frozenset(self.people[end].owner for end in row.ends)

    def rows_of(self, tie):
        return [row for row in self.rows if row.exists and self.tie_of(row) == frozenset(tie)]

    def counted(self):
        return [
            row
            for row in self.rows
            if row.exists
            and len(self.tie_of(row)) == 2
            and SCOPES[self.scope](row)
            and row.month in (self.months or [row.month])
        ]

    def graph(self):
        """Everyone within the scope, by name, with what is removed marked as gone."""
        graph, ties = nx.Graph(), defaultdict(list)
        for row in self.counted():
            ties[self.tie_of(row)].append(row)
        for at, person in enumerate(self.people):
            is_seen = not (self.scope or self.months) or any(at in tie for tie in ties)
            if person.exists and person.owner == at and is_seen:
                graph.add_node(
                    person.name,
                    weight=max(each.weight for each in self.own(at)),
                    roles={each.role for each in self.own(at)} - {""},
                    gone=person.gone,
                )
        combine = {Repeats.LARGEST: max, Repeats.SUM: sum, Repeats.COUNT: len}[self.rule]
        for tie, rows in ties.items():
            kept = [row for row in rows if not row.gone] or rows
            marks = {row.mark for row in kept}
            graph.add_edge(
                *(self.people[at].name for at in tie),
                strength=combine([row.strength for row in kept]),
                gone=kept[0].gone,
                kinds={row.kind for row in rows},
                records=len(rows),
                mark="certain" if "certain" in marks else marks.pop() if len(marks) == 1 else None,
            )
        return graph

    def in_force(self):
        whole = self.graph()
        graph = whole.subgraph(name for name, gone in whole.nodes(data="gone") if not gone).copy()
        graph.remove_edges_from([tie for *tie, gone in whole.edges(data="gone") if gone])
        return graph


def as_graph(scenario):
    """As `Model.graph`."""
    network, graph = scenario.network, nx.Graph()
    roles = network.attributes.get("Role", [""] * network.size)
    for at in scenario.listed.nonzero()[0].tolist():
        graph.add_node(
            network.labels[at],
            weight=network.weights[at],
            roles=set(roles[at].split("; ")) - {""},
            gone=at in scenario.removed_vertices,
        )
    for row in scenario.listed_ties.nonzero()[0].tolist():
        graph.add_edge(
            *(network.labels[end] for end in network.ties[row]),
            strength=network.strengths[row],
            gone=row in scenario.removed_ties,
            kinds=set(scenario.tie_text("Type", row).split("; ")),
            records=scenario.ties.record_counts[row],
            mark=scenario.certainty.get(row),
        )
    return graph


class Edits:
    """Each edit changes the document and the model alike, or neither."""

    def __init__(self, document, seed):
        self.document, self.chance, self.model = document, random.Random(seed), Model()
        self.names = (f"P{number}" for number in range(10**6))

    @classmethod
    def on_nothing(cls, document, seed):
        document.open(Study.of("Untitled", Network.numbered(0, [])))
        return cls(document, seed)

    def build(self, graph, strength):
        """Enters a graph whose nodes count from 0."""
        for _ in graph:
            self.model.enter(name := next(self.names))
            edits.add_person(self.document, name, 1)
        for ends in graph.edges:
            row, cells = self.new_row(*ends)
            row.strength = strength
            edits.add_tie(self.document, *ends, strength, cells)
            self.model.rows.append(row)

    def step(self):
        often = [self.add_record] * 6 + [self.tie_someone_new] * 2 + [self.set_scope] * 2
        rare = [self.add_person, self.weigh, self.set_role, self.rename, self.merge, self.split]
        rare += [self.toggle_tie, self.toggle_person, self.add_a_file, self.pin, self.set_rule]
        rare += [self.type_over, self.mark, self.delete]
        self.chance.choice(often + rare)()

    def some(self, count, gone=False):
        """People within the scope."""
        names = {name for name, each in self.model.graph().nodes(data="gone") if each == gone}
        people = enumerate(self.model.people)
        found = [at for at, each in people if each.name in names and each.owner == at]
        return self.chance.sample(found, count) if len(found) >= count else None

    def some_record(self):
        counted = self.model.counted()
        places = [at for at, row in enumerate(self.model.rows) if any(row is c for c in counted)]
        return self.chance.choice(places) if places else None

    def select(self, people=(), ties=(), records=()):
        chosen = Selection(frozenset(people), frozenset(ties), records=frozenset(records))
        self.document.select(chosen)

    def new_row(self, *ends):
        chance = self.chance
        row = SimpleNamespace(ends=ends, gone=False, exists=True, mark=None)
        row.strength, row.kind = chance.randint(1, 9), chance.choice(KINDS)
        row.month = chance.randint(1, 3)
        row.date = f"{chance.randint(13, 28)}/0{row.month}/2024"
        return row, {"Type": row.kind, "Date": row.date}

    def add_person(self):
        name, weight = next(self.names), self.chance.randint(1, 9)
        edits.add_person(self.document, name, weight)
        self.model.enter(name, weight)

    def tie_someone_new(self):
        if old := self.some(1):
            row, cells = self.new_row(*old, self.model.enter(name := next(self.names)))
            edits.add_tie(self.document, *old, name, row.strength, cells)
            self.model.rows.append(row)

    def add_record(self):
        if ends := self.some(2):
            row, cells = self.new_row(*ends)
            edits.add_tie(self.document, *ends, row.strength, cells)
            self.model.rows.append(row)
            for each in self.model.rows_of(ends):
                each.gone = False

    def add_a_file(self):
        if not (people := self.some(2)):
            return
        model, lines = self.model, ["Source,Target,Weight,Type,Datum"]
        # By any of their names, also an alias's.
        one, other = (
            self.chance.choice([at for at, each in enumerate(model.people) if each.owner == person])
            for person in people
        )
        for ends in ((one, other), (one, model.enter(next(self.names)))):
            row, cells = self.new_row(*ends)
            theirs = model.rows_of(model.tie_of(row))
            theirs = [each for each in theirs if {*each.ends} == {*ends}] or theirs
            row.gone = bool(theirs) and all(each.gone for each in theirs)
            model.rows.append(row)
            names = (model.people[end].name for end in ends)
            lines.append(",".join([*names, str(row.strength), *cells.values()]))
        if "Date" not in self.document.study.scenario.records.columns:
            lines[0] = lines[0].replace("Datum", "Date")
        source = Source.from_text("more.csv", "\n".join(lines))
        self.document.edit("Add", with_more_ties(self.document.study, source, GUESS_ALL, SILENT))

    def type_over(self):
        if (record := self.some_record()) is None:
            return
        row, (new, cells) = self.model.rows[record], self.new_row()
        if self.chance.random() < 0.5:
            edits.set_record_cells(self.document, "Date", {record: cells["Date"]})
            row.month, row.date = new.month, new.date
        else:
            edits.set_strengths(self.document, {}, {record: new.strength})
            row.strength = new.strength

    def mark(self):
        if (record := self.some_record()) is not None:
            self.model.rows[record].mark = mark = self.chance.choice([*Certainty, None])
            edits.mark(self.document, Selection(records=frozenset({record})), mark)

    def delete(self):
        if self.chance.random() < 0.3 and (people := self.some(1)):
            self.select(people)
            for each in self.model.own(people[0]):
                each.exists = False
            for row in self.model.rows:
                row.exists &= people[0] not in self.model.tie_of(row)
        elif (record := self.some_record()) is not None:
            self.select(records=[record])
            self.model.rows[record].exists = False
        else:
            return
        edits.delete_selected(self.document)

    def toggle_tie(self):
        if (record := self.some_record()) is None:
            return
        tie = self.model.tie_of(self.model.rows[record])
        was_gone = self.model.graph().edges[[self.model.people[at].name for at in tie]]["gone"]
        self.select(ties=[self.document.study.scenario.find_tie(*tie)])
        (edits.restore_selected if was_gone else edits.remove_selected)(self.document)
        for row in self.model.rows_of(tie):
            row.gone = not was_gone

    def toggle_person(self):
        if people := self.some(1, gone=self.chance.random() < 0.5):
            self.select(people)
            person = self.model.people[people[0]]
            (edits.restore_selected if person.gone else edits.remove_selected)(self.document)
            person.gone = not person.gone

    def alone(self):
        """Someone who is not merged, whose values are therefore simply their own."""
        people = self.some(1)
        return people[0] if people and len(self.model.own(people[0])) == 1 else None

    def weigh(self):
        if (person := self.alone()) is not None:
            self.model.people[person].weight += 1
            edits.set_weights(self.document, {person: self.model.people[person].weight})

    def set_role(self):
        if (person := self.alone()) is not None:
            self.model.people[person].role = role = next(self.names)
            edits.set_attribute(self.document, "Role", {person: role})

    def rename(self):
        if people := self.some(1):
            self.model.people[people[0]].name = name = next(self.names)
            edits.rename(self.document, people[0], name)

    def merge(self):
        if people := self.some(self.chance.randint(2, 3)):
            theirs = [each for person in people for each in self.model.own(person)]
            self.select(people)
            edits.merge_selected(self.document, people[0], max(each.weight for each in theirs))
            for each in theirs:
                each.owner = people[0]

    def split(self):
        seen = self.model.graph()
        merged = [
            at
            for at, each in enumerate(self.model.people)
            if len(self.model.own(at)) > 1 and each.name in seen
        ]
        if merged:
            self.select([person := self.chance.choice(merged)])
            edits.split_selected(self.document)
            for at, each in enumerate(self.model.people):
                if each.owner == person:
                    each.owner, each.gone = at, self.model.people[person].gone

    def set_scope(self):
        before, self.model.scope = self.model.scope, self.chance.choice(["", *SCOPES])
        try:
            edits.set_scope(self.document, Scope(self.model.scope))
        except ShapleyError:
            assert not self.model.counted()
            self.model.scope = before

    def set_rule(self):
        self.model.rule = self.chance.choice(list(Repeats))
        edits.set_rules(self.document, self.model.rule, None)

    def pin(self):
        edits.pin_baseline(self.document)
