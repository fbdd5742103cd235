"""What column headers mean, in the words of the usual programs and languages.

A vocabulary is a set of lower-case words without accents, and a header is one column's title. A tie
is an edge, its ends are its two vertices, and its strength is its weight. A party is whoever can be
an end: a person, a telephone, an account.
"""

import re
import unicodedata
from collections.abc import Container, Sequence
from functools import lru_cache


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


IDS = _set("id ids key identifier nodeid vertexid uid nr no number")
LABELS = _set("label labels name names naam nom nombre nome namn navn fullname имя")
PEOPLE = _set(
    "node nodes vertex vertices actor actors person persons people member members suspect "
    "individual user player participant agent author character entity knoten akteur persoon "
    "personne persona nodo noeud contact associate partner friend"
)
WEIGHTS = _set("weight weights gewicht gewichte gewichten gewichtung poids peso waga vikt vekt вес")
STRENGTHS = WEIGHTS | _set("strength starke sterkte force fuerza value wert waarde valeur valor")
EVENTS = _set(
    "event events meeting group organisation organization affiliation club operation incident "
    "crime case ereignis treffen gruppe"
)
TRAITS = _set(
    "age gender sex role nationality country city birthdate born status rank category class "
    "color colour size score degree x y latitude longitude description alter geschlecht rolle"
)
RELATIONS = _set("relation relations relationship interaction kind type beziehung relatie")
TIMES = _set("year date time timestamp day month start end period wave datum jahr zeit")
TOTALS = _set("total totals sum summe gesamt totaal totale somme grandtotal")
VERTICES = IDS | LABELS | PEOPLE

# The sets below are weaker signs, which `is_known` does not consult.
CONTACTS = _set(
    "contact contacts friend friends associate associates partner partners alter alters neighbour "
    "neighbours neighbor neighbors nomination nominations nominee choice choices accomplice "
    "accomplices colleague colleagues acquaintance acquaintances knows connections links ties "
    "target targets to recipient recipients freund freunde kontakt kontakte vriend vrienden "
    "contacten ami amis amigo amigos contacto contactos amico amici contatti"
)
"""Words for the people whom the row's own person names."""
PERSONS = (
    PEOPLE
    | LABELS
    | _set(
        "offender offenders suspects defendant defendants officer officers director directors "
        "employee employees manager boss student students pupil respondent attendee attendees "
        "participants present authors actors users follower followee ego who teilnehmer tater"
    )
)
OCCASIONS = EVENTS | _set(
    "meetings groups organisations organizations org affiliations clubs operations incidents "
    "crimes cases offence offences offense offenses company companies firm board committee "
    "project projects attack attacks camp trial trip session gang paper film movie team course "
    "tat straftat firma sitzung verein reunion evenement evento bijeenkomst"
)
"""What people take part in."""
PROPERTIES = TRAITS - _set("x y alter") | _set(
    "male female man woman men women race ethnicity religion grade education occupation job "
    "profession income tenure level dept department faction allegiance allegiances birthplace "
    "birth residence address phone email notes note comment remarks alias height missing arrest "
    "arrests convictions prison dead alive deceased married single foreign foreigner leader "
    "informant veteran smoker active violent citizen adult minor juvenile known wanted fugitive "
    "convert weapon record custody is has was had weiblich mannlich verhaftet bewaffnet driver "
    "courier recruiter financier dealer fighter muslim christian frau mann vrouw gewapend "
    "veroordeeld femme homme mujer hombre detenido donna uomo"
)
"""What a person is or has."""
TIE_WORDS = _set(
    "tie ties tied link linked edge knows know connected connection related adjacent beziehung "
    "kennt relation relationship nominated attended member"
)
BONDS = TIE_WORDS | CONTACTS | _set("friendship advice trust trusts likes met talks present")
"""Above a column of yes and no, these say that it tells whether a pair is tied."""
QUANTITIES = STRENGTHS | _set(
    "count amount calls times frequency freq total sum duration minutes seconds rating anzahl "
    "betrag"
)
SERIALS = IDS | _set(
    "case ref reference record serial code file docket phone tel index since until akte"
)
MOMENTS = TIMES - _set("start end") | _set("since until onset terminus born died yr jaar annee")

PARTIES = (
    (PERSONS - LABELS)
    | CONTACTS
    | _set(
        "sender receiver addressee writer caller callee called calling dialled dialed payer payee "
        "party counterparty account acct beneficiary originator debtor creditor buyer seller "
        "customer client merchant subscriber msisdn phone telephone from source orig dest iban "
        "wallet email absender empfanger anrufer angerufener auftraggeber konto rufnummer "
        "afzender ontvanger beller rekening tegenrekening expediteur destinataire appelant appele "
        "compte remitente destinatario emisor receptor cuenta mittente chiamante chiamato "
        "remetente nadawca odbiorca отправитель получатель абонент"
    )
)
"""Those who send, receive, call or pay, and what they do it with."""
PLACES = _set(
    "town city country state place location region province county district village street "
    "postcode zip tower birthplace ort stadt land plaats stad ville lieu pays ciudad lugar pais "
    "citta luogo paese cidade город"
)
CIRCUMSTANCES = PLACES | _set("imei imsi iccid handset cell cgi lac funkzelle celda bank bic")
"""Places and devices. They are the ends of ties only in a table that has no better ones."""
THINGS = (
    OCCASIONS
    | PLACES
    | _set(
        "branch product order item shop store article invoice book song atm terminal vehicle "
        "category merchant vendor device card"
    )
)
"""Things whose ids are numbered separately from the ids in any other column."""
OWNERS = _set("respondent ego interviewee informant participant household befragter")
"""A survey's respondents, for each of whom the contacts are numbered from 1 again."""
STARTS = _set("start from von van de da fra fran od")
DESCRIPTIONS = (
    (TRAITS - PLACES - _set("x y alter"))
    | RELATIONS
    | _set(
        "occupation title subject language code currency direction notes comment text lat lon lng "
        "long"
    )
)
"""As the last word of a header, these say that the column describes a party or a record."""
OF_AN_END = IDS | _set("phone from to source target origin destination")
NOT_PARTIES = (
    (PROPERTIES - _set("phone email alias address leader informant man woman male female"))
    | STRENGTHS
    | TIMES
    | RELATIONS
    | (TRAITS - _set("x y alter"))
)

_FIRST_NAMES = _set(
    "fn fname firstname givenname forename vorname voornaam prenom fornamn nombre nome imie имя"
)
_LAST_NAMES = _set(
    "ln lname lastname familyname surname nachname familienname achternaam efternamn apellido "
    "apellidos cognome sobrenome nazwisko фамилия"
)
_NAME_IN_TWO_WORDS = re.compile(r"\b(first|given|last|family) names?\b|\b(first|last)$")
_NEO4J_TYPE = re.compile(
    r"^.*:(?=(?:START_|END_)?ID\b)|:(?:int|long|float|double|boolean|string|date(?:time)?)\b.*"
)
_END_PAIRS = [
    pair.split("/")
    for pair in (  # noqa: SIM905
        "source/target src/dst src/tgt src/trg src/dest source/destination source/dest "
        "origin/destination ego/alter sender/receiver sender/recipient caller/callee "
        "caller/receiver caller/called quelle/ziel bron/doel source/cible origen/destino "
        "origem/destino origine/destinazione fuente/destino источник/цель absender/empfanger "
        "from/to von/nach von/zu von/an van/naar de/a de/vers de/para da/a fra/til fran/till "
        "od/do parent/child tail/head start/end u/v i/j"
    ).split()
]
_FILLER_WORDS = VERTICES | _set("v of the")
_ORDINALS = _set("st nd rd th first second third fourth fifth best no nr")
_SUFFIXES = ("nodeid", "node", "name", "id")  # Dropped from one-word headers like "sourceid".
_WORD = re.compile(r"[^\W\d_]+|\d+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_REMARK = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_MAX_HEADER_CHARS = 80
_MAX_HEADERS = 200


@lru_cache(maxsize=1024)
def header_words(header: str) -> tuple[str, ...]:
    """Splits a header into lower-case words and numbers: 'FromNodeId' gives from, node, id.

    Accents, a final remark in brackets and Neo4j's type annotations are dropped.
    """
    header = "type" if header == ":LABEL" else _NEO4J_TYPE.sub("", header[:_MAX_HEADER_CHARS])
    plain = unicodedata.normalize("NFKD", header)
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return tuple(_WORD.findall(_CAMEL_HUMP.sub(" ", _REMARK.sub("", plain) or plain).lower()))


def means(header: str, vocabulary: frozenset[str]) -> bool:
    """Whether the header's words, joined, are a word of the vocabulary.

    The first of two words is ignored if it is one like 'Node' in 'Node ID' or 'tie' in
    'tie_weight'.
    """
    words = header_words(header)
    if len(words) == 2 and (words[0] in PEOPLE or words[0] in ("tie", "edge", "link")):
        words = words[1:]
    return "".join(words) in vocabulary


def mentions(header: str, vocabulary: frozenset[str]) -> bool:
    """Whether any word of the header is in the vocabulary."""
    return not vocabulary.isdisjoint(header_words(header))


def find(headers: Sequence[str], *vocabularies: frozenset[str]) -> int | None:
    """Returns the index of the first header that `means` a vocabulary, or None.

    The vocabularies are tried in order, so an earlier one wins over an earlier column.
    """
    for vocabulary in vocabularies:
        for column, header in enumerate(headers):
            if means(header, vocabulary):
                return column
    return None


def is_known(header: str) -> bool:
    """Whether the header is a standard column name, such as "id", "weight", "date" or "age"."""
    return means(header, VERTICES | STRENGTHS | EVENTS | RELATIONS | TIMES | TRAITS - _set("x y"))


def stem(header: str) -> tuple[str, ...]:
    """Returns the header's words without numbering: 'Friend 1' and '2nd friend' give ('friend',).

    Single letters count as numbering too, unless the header is like 'V1'.
    """
    found = header_words(header)
    kept = [word for word in found if not word.isdigit() and word not in _ORDINALS]
    return tuple(word for word in kept if len(word) > 1) or tuple(kept[: len(found) > 1])


def name_parts(headers: Sequence[str]) -> dict[int, int]:
    """Maps the index of each column of last names to that of the matching first names.

    >>> name_parts(["Sender first name", "Sender last name", "Date", "to_ln", "to_fn"])
    {1: 0, 3: 4}
    """
    firsts: dict[str, int] = {}
    lasts: dict[str, int] = {}
    either: dict[str, int] = {}  # "Name" stands beside "Vorname", and beside "Surname" too.
    for column, header in enumerate(headers[:_MAX_HEADERS]):
        found = _NAME_IN_TWO_WORDS.sub(r"\1\2name", " ".join(header_words(header))).split()
        for names, parts in ((_FIRST_NAMES, firsts), (_LAST_NAMES, lasts), (LABELS, either)):
            if names & {*found} and "label" not in found:
                parts.setdefault(" ".join(word for word in found if word not in names), column)
                break
    return {
        last: first
        for owner in {**firsts, **lasts}
        if (last := lasts.get(owner, either.get(owner))) is not None
        if (first := firsts.get(owner, either.get(owner))) is not None
    }


def named_ends(headers: Sequence[str]) -> tuple[int, int] | None:
    """Returns the first pair of `all_named_ends`, or None."""
    return next(iter(all_named_ends(headers)), None)


def all_named_ends(headers: Sequence[str]) -> list[tuple[int, int]]:
    """Returns each (source, target) pair of columns headed like a tie's ends, likeliest first.

    Those are the `_END_PAIRS`, and numbered pairs such as "Node 1" and "Node 2" if there is no
    third.
    """
    # A role is a header without filler words: "source" for "Source ID", "#1" for "Node 1". Each
    # maps to its best column, as ((whether it is a label, its number of words), its index).
    roles: dict[str, tuple[tuple[bool, int], int]] = {}
    for column, header in enumerate(headers[:_MAX_HEADERS]):
        words = header_words(header)
        role = "".join(word for word in words if word not in _FILLER_WORDS) or "".join(words)
        if len(words) == 1:
            role = next((role.removesuffix(end) for end in _SUFFIXES if role.endswith(end)), role)
        elif role in ("1", "2", "3", "a", "b", "c"):
            role = f"#{role}"
        rank = (not LABELS.isdisjoint(words), len(words))  # "Source" beats "Source label".
        roles[role] = min(roles.get(role, (rank, column)), (rank, column))
    numbered = [
        [f"#{one}", f"#{two}"] for one, two, third in ("123", "abc") if f"#{third}" not in roles
    ]
    pairs = [
        (roles[one], roles[other])
        for one, other in [_END_PAIRS[0], *numbered, *_END_PAIRS[1:]]
        if one in roles and other in roles and not _are_in_alphabet(one, other, roles)
    ]
    # "Source" goes with "Destination" before it goes with "Target label".
    pairs.sort(key=lambda pair: pair[0][0][0] != pair[1][0][0])
    return [(one[1], other[1]) for one, other in pairs]


def _are_in_alphabet(one: str, other: str, roles: Container[str]) -> bool:
    """Whether two one-letter headers just continue the alphabet, as u and v do after s and t.

    `roles` holds the table's headers, as `all_named_ends` reduces them.
    """
    return len(one + other) == 2 and all(chr(ord(one) - back) in roles for back in (1, 2))
