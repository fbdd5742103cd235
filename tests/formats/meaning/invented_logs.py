"""Writes random logs and tables of people: 5 to 15 columns in any order, under unknown headers."""

from tests.formats.meaning.invented_tables import Case, as_text, plain, words

TOWNS = ("Leeds", "Ghent", "Turin", "Porto", "Graz", "Lund", "Basel", "Cork", "Den Haag")
SHORT, LONG = (15, 40, 120), (1500,)


def parties(random, count, styles):
    given, family = words(random, count), words(random, count)
    numbers = random.sample(range(10**5), count)
    return {
        "word": given,
        "name": [f"{one} {other}" for one, other in zip(given, family, strict=True)],
        "filed name": [f"{other}, {one}" for one, other in zip(given, family, strict=True)],
        "address": [f"{name.lower()}@example.org" for name in given],
        "telephone": [f"+4477009{k:05}" for k in numbers],
        "national": [f"077009{k:05}" for k in numbers],
        "account": [f"XX{k % 89 + 10}BANK04171{k:05}" for k in numbers],
        "code": [f"C{k:05}" for k in numbers],
        "number": [str(100_000 + k) for k in numbers],
    }[random.choice(styles)]


PLAIN_STYLES = ("name", "filed name", "address", "telephone", "national", "account")
STYLES = (*PLAIN_STYLES, "word", "code", "number")


def further_columns(random):
    """Each entry makes one or two cells of a row from the row's number."""
    pick, between = random.choice, random.randint
    unit = pick(("${:,.2f}", "{:.2f} €", "EUR {:.0f}", "{:.0f} min"))
    talk = ("asked", "about", "the", "boat", "money", "to", "meet", "at", "noon", "again")

    def sentence(at):
        return [" ".join(random.choices(talk, k=between(5, 9))).capitalize() + pick(("", ", ok"))]

    return [
        pick((lambda at: [at + 1], lambda at: [f"R{at:05}"], lambda at: [70_400 + 3 * at])),
        lambda at: [f"{random.getrandbits(64):016x}"],
        lambda at: [f"2023-{between(1, 12):02}-{between(1, 28):02}"],
        lambda at: [f"{between(1, 28)}/{between(1, 12)}/2023 {between(0, 23)}:{between(10, 59)}"],
        lambda at: [f"{between(0, 23):02}:{between(0, 59):02}:00"],
        lambda at: [1_640_000_000 + 977 * at + between(0, 900)],
        lambda at: [year := between(1990, 2010), year + between(0, 6)],
        lambda at: [between(1, 900)],
        lambda at: [f"{random.uniform(1, 5000):.2f}"],
        lambda at: [unit.format(random.uniform(1, 5000))],
        lambda at: [f"{random.uniform(50, 53):.4f}", f"{random.uniform(-2, 4):.4f}"],
        lambda at: [pick(("voice", "sms", "data"))],
        lambda at: [pick(("IN", "OUT"))],
        lambda at: ["EUR"],
        lambda at: [pick((0, 0, 1))],
        lambda at: [pick(("yes", "no"))],
        lambda at: [pick(TOWNS)],
        pick((lambda at: random.sample(TOWNS, 2), lambda at: random.choices(TOWNS, k=2))),
        sentence,
    ]


def as_log(random, rows):
    """With further columns, all shuffled, under headers that mean nothing."""
    width = random.randint(5, 14)
    makers = further_columns(random)
    random.shuffle(makers)
    while len(rows[0]) < width:
        make = makers.pop()
        rows = [[*row, *make(at)] for at, row in enumerate(rows)]
    order = random.sample(range(len(rows[0])), len(rows[0]))
    rows = [words(random, len(order)), *([row[at] for at in order] for row in rows)]
    return as_text(random, rows)


def _among_each_other(random, lengths):
    length = random.choice(lengths)
    names = parties(random, length // random.choice((2, 3)), STYLES)
    pairs = [random.sample(names, 2) for _ in range(length)]
    return Case(as_log(random, pairs), plain(pairs))


def _around_a_few(random, lengths):
    """As when a few telephones are tapped, or one person's letters were kept."""
    length, few = random.choice(lengths), random.randint(1, 4)
    names = parties(random, few + length // 2, PLAIN_STYLES)
    pairs = [[random.choice(names[:few]), random.choice(names[few:])] for _ in range(length)]
    return Case(as_log(random, pairs), plain(pairs))


def short_log(random):
    return _among_each_other(random, SHORT)


def long_log(random):
    return _among_each_other(random, LONG)


def short_log_of_a_few(random):
    return _around_a_few(random, SHORT)


def long_log_of_a_few(random):
    return _around_a_few(random, LONG)


def log_without_a_header(random):
    case = short_log(random)
    return Case(case.text.partition("\n")[2], case.ties)


def log_with_several_recipients(random):
    length, mark = random.choice(SHORT), random.choice(("; ", ", ", ";"))
    names = parties(random, length // 3, ("word", "name", "address", "telephone"))
    rows = [random.sample(names, random.randint(2, 4)) for _ in range(length)]
    pairs = [(sender, other) for sender, *others in rows for other in others]
    return Case(as_log(random, [[row[0], mark.join(row[1:])] for row in rows]), plain(pairs))


def people_under_unknown_headers(random):
    names = parties(random, random.choice(SHORT), PLAIN_STYLES)
    return Case(as_log(random, [[name] for name in names]), None)


LOG_WRITERS = [
    short_log,
    long_log,
    short_log_of_a_few,
    long_log_of_a_few,
    log_without_a_header,
    log_with_several_recipients,
    people_under_unknown_headers,
]
