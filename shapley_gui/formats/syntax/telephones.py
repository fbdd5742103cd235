"""Finds the texts that are one telephone number, as +44 7700 900100 and 07700900100 are.

A "number" here is what `telephone_digits` leaves of a text, and a "spelling" is one way to write
it. A "group" is the numbers that end in the same digits, and so may be the same telephone. A
"region" is a country's two letters, such as GB. `headings` are those of the columns that the texts
come from.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from shapley_gui.formats.options import ANY_COUNTRY, EXACT
from shapley_gui.formats.syntax.names import fold_accents

_SAMPLE_SIZE = 500
_SIGNIFICANT_DIGITS = range(7, 16)  # Without leading zeros. The standard E.164 allows 15.
_WRITTEN_DIGITS = range(7, 20)
_USUAL_LENGTHS = range(9, 15)  # Plain digits of these lengths need no closer look.
_NATIONAL_DIGITS = range(9, 12)
_PREFIX_DIGITS = 6
_WITH_INNER_PREFIXES = ("AR",)  # Argentina's mobile prefix 15 comes after the area code.
_SHARED_DIGITS = 6
"""Every spelling of a number ends in at least this many of the same digits."""

_NUMBER = re.compile(r"(?:tel:)?'?\(?(\+?) ?([\d(][\d ()./‐-―-]*\d)")
_WITH_POINTS = re.compile(r"\(?\+.*|0\d(?:\.\d\d){4}|(?:1\.)?\d{3}\.\d{3}\.\d{4}")
"""The few telephone layouts with points. Others may be IP addresses: 10.0.0.11 is not 10.0.01.1."""
_DATE = re.compile(r"\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2\d{4}")
_TELEPHONE_HEADING = re.compile(
    r"phone|tel[ée]f|(?<![a-z])tel(?![a-z])|mobil|msisdn|call(?:er|ed|ee|ing)|dial|rufn|anruf"
    r"|angerufen|appel|beller|gebeld|llama|chiama|абонент|телефон|^[ab][ _-]?(?:num|party)"
)
_OTHER_ID_HEADING = re.compile(
    r"acc(?:oun)?t|iban|konto|rekening|compte|cuenta|(?<![a-z])conto|imei|imsi|iccid|card|serial"
    r"|passport|invoice|payer|payee|beneficiar|staff|employee"
)


def are_telephones(texts: Sequence[str], headings: Iterable[str] = ()) -> bool:
    """Whether these distinct texts are telephone numbers.

    Most must have a possible form, and there must be evidence: a heading, a plus sign, or the usual
    look of national numbers. Plain digits alone could also be account numbers or IMEIs.
    """
    sample = texts[:: max(1, len(texts) // _SAMPLE_SIZE)]
    numbers = {text: number for text in sample if (number := telephone_digits(text))}
    if len(numbers) <= len(sample) / 2:
        return False
    titles = [fold_accents(heading) for heading in headings]
    if any(map(_OTHER_ID_HEADING.search, titles)) and not any("+" in text for text in numbers):
        return False
    if any(map(_TELEPHONE_HEADING.search, titles)) or any("+" in text for text in texts):
        return True
    look_like_one = sum(
        _parse_international(number) is not None
        if number.startswith("00")
        else len(number) in _NATIONAL_DIGITS and (number[0] == "0" or number != text)
        for text, number in numbers.items()
    )
    return look_like_one >= len(numbers) / 4


def telephone_keys(
    texts: Sequence[str], headings: Iterable[str] = (), country: str | None = None
) -> list[str] | None:
    """Returns a key for each text, equal for all spellings of one telephone number.

    A text that is no number is its own key. Returns None if the texts are not telephone numbers, or
    if `country` is `EXACT`. Otherwise `country` is that of the numbers without a country code, or
    `ANY_COUNTRY` or None to guess it. Naming a country skips the test `are_telephones`.
    """
    is_named = country not in (None, ANY_COUNTRY)
    if country == EXACT or not (is_named or are_telephones(texts, headings)):
        return None
    numbers = [telephone_digits(text) for text in texts]
    by_ending = defaultdict(set)
    for number in filter(None, numbers):
        by_ending[number[-_SHARED_DIGITS:]].add(number)
    # Parsing is slow, and only numbers with the same last digits can be the same telephone.
    groups = [sorted(group) for group in by_ending.values() if len(group) > 1]
    region = region_of(country) if country and is_named else _likeliest_region(groups)
    keys = {number: key for group in groups for number, key in _group_keys(group, region).items()}
    return [
        f"tel:{keys.get(number, number)}" if number else text
        for text, number in zip(texts, numbers, strict=True)
    ]


def same_telephones(
    known: Sequence[str], texts: Sequence[str], headings: Iterable[str], country: str | None
) -> list[list[int]]:
    """Returns for each of `texts` the indexes in `known` of the same telephone number.

    `headings` and `country` are as for `telephone_keys`.
    """
    places = defaultdict(list)
    numbers = [text for text in dict.fromkeys(texts) if telephone_digits(text)]
    known_places = [at for at, text in enumerate(known) if numbers and telephone_digits(text)]
    keys = telephone_keys([*(known[at] for at in known_places), *numbers], headings, country) or []
    for at, key in zip(known_places, keys, strict=False):
        places[key].append(at)
    key_of = dict(zip(numbers, keys[len(known_places) :], strict=False))
    return [places.get(key_of.get(text, ""), []) for text in texts]


def preferred_spelling(spellings: Iterable[str]) -> str:
    """Returns the spelling to show: one with a plus, then with most digits, then the shortest."""
    return min(
        spellings,
        key=lambda text: ("+" not in text, -len(telephone_digits(text)), len(text), text),
    )


def telephone_digits(text: str) -> str:
    """Returns the text's digits, with its leading plus if any; "" if it cannot be a telephone."""
    bare = text.replace(" ", "")
    if bare.isascii() and bare.lstrip("+").isdigit() and len(bare) in _USUAL_LENGTHS:
        return (
            bare
            if bare.count("+") < 2 and len(bare.lstrip("+0")) >= _SIGNIFICANT_DIGITS.start
            else ""
        )
    text = fold_accents(text).strip("\u200e\u200f\u202a\u202c").removesuffix(".0")
    found = _NUMBER.fullmatch(text)
    if not found or _DATE.fullmatch(text) or ("." in text and not _WITH_POINTS.fullmatch(text)):
        return ""
    digits = re.sub(r"\D", "", found[2])
    digits = digits if digits.isascii() else "".join(str(int(digit)) for digit in digits)
    # Without a plus or a leading 0, one more digit is counted: 15 are then an IMEI or an IMSI.
    is_possible = (
        len(digits.lstrip("0")) + (not found[1] and digits[0] != "0") in _SIGNIFICANT_DIGITS
    )
    return found[1] + digits if is_possible and len(digits) in _WRITTEN_DIGITS else ""


def region_of(country: str) -> str | None:
    """Returns "GB" for "gb", "UK", "44" or "+44"; None for what is no country."""
    import phonenumbers  # Slow to import, and most files hold no telephone.

    code = country.strip().upper().removeprefix("+")
    if code.isascii() and code.isdigit():
        code = phonenumbers.region_code_for_country_code(int(code[:4]))
    code = "GB" if code == "UK" else code
    return code if code in phonenumbers.SUPPORTED_REGIONS else None


def _likeliest_region(groups: list[list[str]]) -> str | None:
    """Returns the region with the most international numbers that also appear in national form.

    Returns None if no number appears in both forms.
    """
    votes: Counter[int] = Counter()
    for group in groups[:: max(1, len(groups) // _SAMPLE_SIZE)]:
        for number in group:
            if found := _parse_international(number if number[0] in "+0" else f"+{number}"):
                code, national = found
                # One vote if the group also has this number without its country code.
                votes[code] += any(
                    other.endswith(national.lstrip("0"))
                    and len(other) <= len(f"{code}{national}")
                    and not other.lstrip("+0").startswith(f"{code}{national}")
                    for other in group
                )
    best = max(sorted(votes), key=votes.__getitem__, default=None)
    return region_of(str(best)) if best and votes[best] else None


def _group_keys(group: list[str], region: str | None) -> dict[str, str]:
    """Maps the numbers of a group to keys that are equal for the same telephone.

    A key is the international form where that is known, with national numbers taken to be in
    `region`. A number for which nothing is found is left out.
    """
    keys = {}
    for number in group:
        if found := _parse_international(number) or (region and _parse(number, region)):
            keys[number] = "+{}{}".format(*found)
    international = {keys[number] for number in keys if number[0] == "+" or number.startswith("00")}
    for number in group:
        # A spreadsheet drops a plus or a leading zero.
        if f"+{number}" in international:
            keys[number] = f"+{number}"
        elif f"0{number}" in group:
            keys[number] = keys.get(f"0{number}", f"0{number}")
        elif region and (found := _parse(f"0{number}", region)):
            with_zero = "+{}{}".format(*found)
            if with_zero in international and number[0] != "0":
                keys[number] = with_zero
    return keys


def _parse_international(number: str) -> tuple[int, str] | None:
    """Returns (country code, national number); None unless it is possible and has + or 00."""
    if number.startswith("00"):
        return _parse(f"+{number[2:]}", None)
    return _parse(number, None) if number[0] == "+" else None


def _parse(number: str, region: str | None) -> tuple[int, str] | None:
    """Returns (country code, national number), or None if the number is impossible in `region`.

    Parsing is slow, and only the first digits hold prefixes. So the other digits are replaced by 2s
    and put back afterwards, and one cached parse serves all numbers that start alike.
    """
    tail = number[_PREFIX_DIGITS:]
    found = _parse_with_library(number[:_PREFIX_DIGITS] + "2" * len(tail), region)
    if found and found[1].endswith("2" * len(tail)):
        return found[0], found[1][: len(found[1]) - len(tail)] + tail
    return _parse_with_library(number, region) if region in _WITH_INNER_PREFIXES else None


@lru_cache(maxsize=4096)
def _parse_with_library(number: str, region: str | None) -> tuple[int, str] | None:
    """Returns the country code and the national number by libphonenumber; None if impossible."""
    import phonenumbers

    try:
        parsed = phonenumbers.parse(number, region)
    except phonenumbers.NumberParseException:
        return None
    if not phonenumbers.is_possible_number(parsed):
        return None
    return parsed.country_code or 0, phonenumbers.national_significant_number(parsed)
