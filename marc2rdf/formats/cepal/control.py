"""The leader and 008 of a CEPAL record."""

import re
from contextlib import suppress
from datetime import date

from marc2rdf.formats.cepal.values import YEAR, Roles
from marc2rdf.formats.marc_codes import country_code, folded, language_code

_FREQUENCIES = {
    "diaria": "d", "diario": "d", "semanal": "w", "quincenal": "s", "mensual": "m", "bimensual": "s",
    "bimestral": "b", "trimestral": "q", "cuatrimestral": "t", "semestral": "f", "anual": "a",
    "bienal": "g", "trienal": "h", "irregular": " ",
}  # fmt: skip
_ILLUSTRATIONS = {
    "a": r"\b(?:il|fig)",
    "b": r"\bmap",
    "c": r"\bretr",
    "d": r"\b(?:gr[aá]f|diagr)",
    "e": r"\bplano",
    "f": r"\bl[aá]m",
    "k": r"\bform",
    "o": r"\bfot",
}
_FORMS = {"microfich": "b", "microfilm": "a", "fotocopia": "r", "cdrom": "q", "enlinea": "o"}
_PARTIAL_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)(?:[0-9]{2}|[0-9](?=[-?_\]])|(?=[-?_]{2}))")


def leader(level: str, larger: str) -> str:
    """Return the leader for the level that is described. `larger` has the levels above it."""
    # A CEPAL collection is a multipart monograph, not the made-up collection of Leader/07 c.
    bibliographic_level = {"a": "a", "s": "s"}.get(level, "m")
    if level == "c":
        multipart = "a"
    elif level == "m" and "c" in larger:
        multipart = "b"
    else:
        multipart = " "
    return f"00000na{bibliographic_level} a22000007i{multipart}4500"


def fixed_data(roles: Roles, level: str, tags: set[str]) -> str:
    """Return the 008. `tags` are those of the MARC fields that the record has so far."""
    literature = roles.one("literature").upper()
    # Field 4 is the kind of literature, then C for a conference; some libraries use C alone for a collection.
    conference = "1" if "C" in literature[1:] or roles.peek("meeting") else "0"
    medium = folded(" ".join(roles.peek("medium")))
    form = next((code for word, code in _FORMS.items() if word in medium), " ")
    if level == "s":
        frequency = _FREQUENCIES.get(folded(roles.one("frequency")), "u")
        regularity = {" ": "x", "u": "u"}.get(frequency, "r")
        material = f"{frequency}{regularity} {' ' if frequency in ' u' else 'p'} {form}    u{conference}    0"
    else:
        details = " ".join(roles.peek("details")).lower()
        illustrations = "".join(
            code for code, pattern in _ILLUSTRATIONS.items() if re.search(pattern, details)
        )
        contents = "b" if "504" in tags else ""
        if literature[:1] == "T" or "502" in tags:
            contents += "m"
        material = f"{illustrations[:4]:4} {form}{contents:4}u{conference}0| u "
    language = next(iter(languages(roles, "language")), "und")
    return f"{_entered(roles)}{_dates(roles, level)}{_country(roles):3}{material}{language} d"


def languages(roles: Roles, role: str) -> list[str]:
    """Return the MARC codes of the languages in a role. A value that gives none stays unused."""
    codes: list[str] = []
    for value in roles.peek(role):
        found = (
            [language_code(value)]
            if language_code(value)
            else map(language_code, re.split(r"[\s,;/-]+", value))
        )
        if known := list(filter(None, found)):
            roles.use(role, value)
            codes += known
    return list(dict.fromkeys(codes))


def year(roles: Roles) -> str:
    """Return the year that the imprint gives, with u for each unknown digit; else the standardized date's."""
    written, standard = _PARTIAL_YEAR.search(roles.one("date")), YEAR.match(roles.one("iso-date"))
    return written[0].ljust(4, "u") if written else standard[0] if standard else ""


def _dates(roles: Roles, level: str) -> str:
    """Return 008/06-14: the type of date, and the two dates."""
    first, written = year(roles), roles.one("date")
    span = re.search(r"[0-9]{4} ?- ?(?:([0-9]{4})|([0-9]{2})(?![0-9-])|\Z)", written)
    last = (span[1] or (span[2] and first[:2] + span[2]) or "9999") if span else ""
    if level == "s":
        # A single date does not say whether the serial goes on.
        return (
            f"{'c' if last == '9999' else 'd'}{first}{last}" if last and first else f"u{first or 'uuuu'}uuuu"
        )
    if not first:
        return "nuuuuuuuu"
    return f"m{first}{last}" if last > first and level != "a" else f"s{first}    "


def _country(roles: Roles) -> str:
    for value in roles.peek("country"):
        if code := country_code(value):
            roles.use("country", value)
            return code
    return "xx"


def _entered(roles: Roles) -> str:
    """Return 008/00-05: the earliest date of entry, or zeros, since output may not depend on the clock."""
    days = []
    for value in roles.peek("entry-date"):
        if found := re.match(r"((?:19|20)[0-9]{2})-?([0-9]{2})-?([0-9]{2})", value):
            with suppress(ValueError):
                # Zeros stand for an unknown month or day, which 008 cannot express.
                days.append(date(*(int(number) or 1 for number in found.groups())))
                if found[0] == value:
                    roles.use("entry-date", value)
    return f"{min(days):%y%m%d}" if days else "000000"
