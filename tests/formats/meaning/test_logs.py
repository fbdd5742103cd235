"""Logs and tables of people under the headers that they have in the wild. The rows are invented."""

import json
import random
import shlex

import pytest

from shapley_gui.cli import main
from shapley_gui.formats.reading import VertexTableOnly
from shapley_gui.notices import Topic
from tests.formats.helpers import SAMPLES, read, refusal, said, sample, sketch
from tests.formats.meaning.invented_logs import TOWNS, parties
from tests.formats.meaning.invented_tables import as_text, words

LOGS = [
    "code/few: step=step type=kind amount=sum nameOrig=A balance=sum nameDest=B isFraud=flag",
    "telephone/few: Calling_Party=A Called_Party=B Date=day Dur=count Cell1=cell Cell2=cell",
    "national/few: S.No=row Target_No=A Call_Type=kind B_Party_No=B Date=day IMEI=handset",
    "account/few: Buchungstag=day Auftragskonto=A Verwendungszweck=text Kontonummer=B Betrag=sum",
    "name/few: ID=row Author=A Recipient=B Destination_Town=town Source_Town=town Date=day",
    "name/all: Letter=row Writer=A Sent_from=town Addressee=B Sent_to=town Date=day",
    "telephone/all: 日期=day 主叫号码=A 被叫号码=B 时长=count 基站=cell",
    "number/all: loan_id=row lender=A borrower=B amount=sum start=year end=year",
    "address/all: Nachricht=row Betreff=text Wann=day Wer=A Wem=B",
    "name/all: Report=row Observed=day Subject=A Met_with=B Location=town Notes=text",
    "name/few: Dealer=A Buyer=B When=day Amount=sum",
    "word/all: post=stamp when=day handle=A mentions=B likes=count",
]


def log(description, length):
    style, shape, *columns = description.replace("/", " ").replace(":", "").split()
    generator = random.Random(description)
    names = parties(generator, 3 + length // 3, [style])
    rows, pairs = [[each.split("=")[0] for each in columns]], set()
    for at in range(length):
        pair = generator.choice(names[:3]), generator.choice(names[3:])
        pair = pair if shape == "few" else generator.sample(names, 2)
        cells = {
            "A": lambda pair=pair: pair[0],
            "B": lambda pair=pair: pair[1],
            "handset": lambda pair=pair: 356938035643800 + names.index(pair[0]),
            "row": lambda at=at: at + 1,
            "stamp": lambda: generator.randrange(2 * 10**11, 10**12),
            "step": lambda at=at: 1 + at // 9,
            "kind": lambda: generator.choice(("CASH_IN", "DEBIT", "PAYMENT")),
            "sum": lambda: f"{generator.uniform(1, 900):.2f}",
            "count": lambda: generator.randint(0, 900),
            "flag": lambda: generator.choice((0, 0, 0, 1)),
            "day": lambda: f"2023-04-{generator.randint(1, 28):02}",
            "year": lambda: generator.randint(1990, 2010),
            "cell": lambda: f"404-45-1-{generator.randint(100, 120)}",
            "town": lambda: generator.choice(TOWNS),
            "text": lambda: " ".join(words(generator, 6)).capitalize(),
        }
        rows.append([cells[each.split("=")[1]]() for each in columns])
        pairs.add(frozenset(pair))
    return as_text(generator, rows), pairs


@pytest.mark.parametrize("length", [40, 1200])
@pytest.mark.parametrize("description", LOGS)
def test_a_log_opens_with_its_parties_and_says_so_first(description, length):
    text, pairs = log(description, length)
    reading = read(text)
    labels, first = reading.network.labels, reading.notices[0]
    assert {frozenset(labels[end] for end in tie) for tie in reading.network.ties} == pairs
    one, other = (each[:-2] for each in description.split() if each[-2:] in ("=A", "=B"))
    assert first.topic is Topic.IMPORT
    assert first.text.startswith(f'Each row ties "{one}" to "{other}", such as "')
    assert frozenset(first.text.split('"')[5:8:2]) in pairs


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("Calls\nWer;Wen\nZoë;Bo\nBo;Cy\nCy;Zoë\nCy;Di\nDi;Bo\nDi;Ed\nEd;Bo\n", "Each row ties"),
        ("Ada,Bo\nBo,Cy\n", 'Each row ties column 1 to column 2, such as "Ada" – "Bo".'),
        ("Person,Event\nAda,Camp\nBo,Camp\nBo,Trip\n", 'Those in "Person" are tied when they'),
    ],
)
def test_the_guessed_ends_come_before_every_other_notice(text, start):
    assert read(text.encode("cp1252")).notices[0].text.startswith(start)


@pytest.mark.parametrize(
    "header",
    [
        "Sender first name,Sender last name,Receiver first name,Receiver last name",
        "from_first,from_last,to_first,to_last",
        "author_fn,author_ln,recipient_fn,recipient_ln",
        "Absender Vorname,Absender Name,Empfänger Vorname,Empfänger Name",
    ],
)
def test_a_first_and_a_last_name_are_one_party(header):
    reading = read(f"{header}\nAda,Lind,Bo,Lind\nBo,Lind,Bo,Ek\nAda,Lind,Bo,Ek\nBo,Ek,,Roos\n")
    assert sketch(reading) == "Ada Lind-Bo Ek Ada Lind-Bo Lind Bo Ek-Bo Lind Bo Ek-Roos"


@pytest.mark.parametrize("start", ["04", "05", "08_attach", "09", "14"])
def test_a_table_of_people_needs_no_question(start):
    (path,) = (SAMPLES / "misread_logs").glob(f"{start}*")
    assert isinstance(refusal(path.read_bytes()), VertexTableOnly)


def test_unique_ids_make_no_table_of_people_where_two_columns_can_be_ends():
    text, _ = log("name/few: payment_id=row donor=A candidate=B amount=sum city=town", 60)
    sentences = [each.sentence for each in refusal(text).choices]
    assert 'Each row ties "donor" to "candidate".' in sentences


def test_towns_under_standard_headers_do_not_silently_beat_people():
    text, _ = log("name/few: ID=row Origin=town Destination=town Author=A Recipient=B", 60)
    assert 'Each row ties "Author" to "Recipient".' in [c.sentence for c in refusal(text).choices]


@pytest.mark.parametrize("length", [30, 6000])
def test_a_long_file_of_two_kinds_of_id_is_judged_as_a_short_one(length):
    generator = random.Random(length)
    rows = [f"{1 + at // 3},{generator.randint(1, length)}\n" for at in range(length)]
    text = "KundeId,WareId\n1,1\n" + "".join(rows)
    apart = read(text, **vars(refusal(text).choices[0].options)).network
    assert apart.labels[:2] == ("KundeId 1", "WareId 1")


@pytest.mark.parametrize("header", ["Respondent,From,To", "netid,from,to", "case,i,j"])
def test_alters_that_are_numbered_anew_can_be_kept_apart_under_any_header(header):
    text = f"{header}\n7,1,2\n7,1,3\n7,2,3\n8,1,2\n8,3,4\n9,1,2\n9,2,3\n"
    assert read(text, **vars(refusal(text).choices[0].options)).network.size == 3 + 4 + 3
    assert read(text.replace(header, "Wave,From,To")).network.size == 4


def test_a_respondent_may_stand_between_their_choices():
    text = "Wahl 1,Wie heisst du?,Wahl 2,Age\nBo,Ada,Cy,9\nAda,Bo,Di,8\nAda,Cy,Di,9\nBo,Di,Cy,9\n"
    assert sketch(read(text)) == "Ada-Bo Ada-Cy Bo-Di Cy-Di"


@pytest.mark.parametrize("start", ["02", "07", "15", "16"])
def test_the_advised_flags_give_the_reading_that_they_stand_under(start, capsys):
    (path,) = (SAMPLES / "misread_logs").glob(f"{start}*")
    choices = [each for each in refusal(path.read_bytes()).choices if each.options.kind]
    assert main([str(path), "--describe"]) != 0
    lines = [line.strip() for line in capsys.readouterr().err.splitlines()]
    for choice in choices:
        flags = shlex.split(lines[lines.index(choice.sentence) + 1])
        assert main([str(path), "--describe", *flags]) == 0
        network, found = (
            read(path.read_bytes(), **vars(choice.options)).network,
            capsys.readouterr(),
        )
        described = json.loads(found.out)
        assert (described["vertices"], described["edges"]) == (network.size, len(network.ties))


def test_a_last_column_that_counts_the_rows_is_no_strength():
    rows = "".join(f"Ada,P{at},{at}\n" for at in range(1, 7))
    assert set(read(f"From,To,Lfd\n{rows}").network.strengths) == {1}


def test_the_column_of_dates_is_no_strength():
    text = "From,To,Wann\nAda,Bo,45000\nBo,Cy,45001\n"
    assert sketch(read(text)) == "Ada-Bo:45000 Bo-Cy:45001"
    assert sketch(read(text, date="Wann")) == "Ada-Bo Bo-Cy"
    assert refusal(text, date="Wo").options == ("date",)


def test_durations_can_be_the_strengths():
    reading = read(sample("misread_logs/19_duration_as_strength.xlsx"), strength="Duration")
    assert (reading.network.strengths.tolist(), reading.has_strengths) == ([95, 30, 700], True)
    assert "Each row ties" not in said(reading)


@pytest.mark.parametrize("header", ["patient,doctor", "student,teacher", "user,item"])
@pytest.mark.parametrize(("rows", "people", "others"), [(12, 12, 3), (60, 15, 12), (900, 300, 12)])
def test_two_kinds_with_small_numbers_can_be_kept_apart(header, rows, people, others):
    generator = random.Random(rows)
    pairs = [(1, 1), *((1 + at % people, generator.randint(1, others)) for at in range(1, rows))]
    text = f"{header}\n" + "".join(f"{one},{other}\n" for one, other in pairs)
    apart = next(each.options for each in refusal(text).choices if each.options.within)
    assert len(read(text, **vars(apart)).network.ties) == len(set(pairs))


def test_namesakes_beside_ids_are_still_a_table_of_people():
    names = parties(random.Random(0), 40, ["name"])
    rows = [
        f"{at + 1},{names[at % 40]},Ek {'AB'[at % 2]} Ltd,{names[at % 3]}\n" for at in range(60)
    ]
    assert isinstance(refusal("id,name,school,advisor\n" + "".join(rows)), VertexTableOnly)


def test_a_start_and_an_end_in_any_order_do_not_silently_beat_parties():
    generator = random.Random(0)
    names = enumerate(parties(generator, 60, ["name"]), 5000)
    rows = [f"{at},{name},{1 + at % 70},{generator.randint(0, 90)}\n" for at, name in names]
    choices = refusal("ACCOUNT_ID,CUSTOMER,start,end\n" + "".join(rows)).choices
    assert None in [each.options.kind for each in choices]


def test_a_zero_far_down_a_long_log_costs_no_tie():
    rows = "".join(f"P{at},P{at + 1},{0 if at == 4321 else 1 + at % 9}\n" for at in range(9000))
    assert len(read(f"From,To,Likes\n{rows}").network.ties) == 9000


@pytest.mark.parametrize("heading", ["timestamp", "year", "Wann"])
def test_unused_dates_are_not_called_unused_strengths(heading):
    rows = "Ada,Bo,1640000000\nBo,Cy,1640000100\nCy,Di,1640000300\n"
    assert said(read(f"From,To,{heading}\n{rows}")) == ""


@pytest.mark.parametrize("form", ["{}.50", "${:,}", "{}.50 €", "(£{})", "CHF {}", "{} min"])
def test_an_amount_with_or_without_a_currency_or_a_unit_is_no_party(form):
    generator = random.Random(form)
    accounts, sums = parties(generator, 23, ["number"]), generator.sample(range(1, 9999), 15)
    pairs = [(generator.choice(accounts[:3]), generator.choice(accounts[3:])) for _ in range(40)]
    rows = [[form.format(generator.choice(sums)), *pair] for pair in pairs]
    question = refusal(as_text(generator, [["Gross", "Debited", "Credited"], *rows]))
    assert 'Each row ties "Debited" to "Credited".' in [each.sentence for each in question.choices]
