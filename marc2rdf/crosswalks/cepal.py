"""CEPAL to MARC 21. The rules speak of roles; the table says which field plays each."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from marc2rdf.crosswalks.cepal_table import DIRECT
from marc2rdf.crosswalks.marc import country_code, data_field, language_code, non_filing, punctuated, unused
from marc2rdf.record import Field, Record, Subfield

_ARTICLE = re.compile(r"<([^<>]*)>(\s*)")
_ROLE = re.compile(r"[,.]? \(?(comp|coord|dir|ed|edit|il|ilus|org|pr[oó]l|rec|tr|trad)s?\.?\)?\Z")
_YEAR = re.compile(r"(?<![0-9])(?:1[0-9]|20)[0-9]{2}")
_SIZE = re.compile(r"[0-9]+(?: ?x ?[0-9]+)? ?cms?\b\.?")
# CEPAL drops the full stop at the end of a field, even an abbreviation's.
_OPEN_ABBREVIATION = re.compile(
    r"(?:[ .][A-ZÁÉÍÓÚ]|\bs\.[defln]|[0-9] [hpv]|\b(?:diagrs|ed|grafs|il|ilus|tbls))\Z"
)
_FREQUENCIES = {
    "diaria": "d", "semanal": "w", "quincenal": "s", "mensual": "m", "bimestral": "b",
    "trimestral": "q", "cuatrimestral": "t", "semestral": "f", "anual": "a", "irregular": " ",
}  # fmt: skip


class _Roles:
    """A record's values by role. It remembers which fields were asked for."""

    def __init__(self, source: list[Field], targets: Mapping[str, str]) -> None:
        self._fields: dict[str, list[Field]] = defaultdict(list)
        self.used: set[str] = set()
        for field in sorted(source, key=lambda each: int(each.tag)):
            if _plain(field.data or ""):
                self._fields[targets.get(field.tag, "-")].append(field)

    def has(self, role: str) -> bool:
        return bool(self._fields[role])

    def raw(self, role: str, pattern: str = "") -> list[str]:
        fields = [field for field in self._fields[role] if re.search(pattern, field.data or "")]
        self.used.update(field.tag for field in fields)
        return [(field.data or "").strip() for field in fields]

    def all(self, role: str, pattern: str = "") -> list[str]:
        return [_plain(value) for value in self.raw(role, pattern)]

    def one(self, role: str, pattern: str = "") -> str:
        return next(iter(self.all(role, pattern)), "")


def crosswalk(source: list[Field], targets: Mapping[str, str], mfn: int = 0) -> Record:
    roles = _Roles(source, targets)
    present = [each for each in "amcs" if roles.has(f"title-{each}")]
    declared = [value[0].lower() for value in reversed(roles.all("level"))]
    level = next((each for each in declared if each in present), present[0] if present else "m")
    host = next((each for each in present if "amcs".index(each) > "amcs".index(level)), "")
    names = list(_names(roles, level))
    has_main_entry = bool(names) and level != "s" and not names[0].first("e")
    if has_main_entry:
        names[0].tag = "1" + names[0].tag[1:]
    fields = [
        *names,
        *_titles(roles, level, has_main_entry),
        *(_part(roles, host) if level == "a" else _whole(roles, level, host)),
        *_content(roles),
    ]
    for target in dict.fromkeys(targets.values()):
        if direct := DIRECT.fullmatch(target):
            for value in roles.all(target):
                fields += data_field(direct[1], direct[2].replace("#", " "), [(direct[3], value)])
    if identifier := roles.one("id") or (f"mfn-{mfn}" if mfn else ""):
        fields.append(Field("001", data=identifier))
    if agency := roles.one("agency"):
        fields += data_field("040", "  ", [("a", agency), ("b", "spa"), ("c", agency)])
    fields.append(Field("008", data=_fixed_data(roles, level, {field.tag for field in fields})))
    # A CEPAL collection is a multipart monograph, not the made-up collection of Leader/07 c.
    bibliographic_level = {"a": "a", "s": "s"}.get(level, "m")
    multipart = "a" if level == "c" else "b" if (level, host) == ("m", "c") else " "
    return Record(
        f"00000na{bibliographic_level} a22000007i{multipart}4500",
        sorted(fields, key=lambda field: field.tag),
        source_format="cepal",
        source_fields=source,
        repairs=unused(field.tag for field in source if field.tag not in roles.used),
    )


def _plain(value: str) -> str:
    """The text without CDS/ISIS's subfield marks and the brackets around filing terms."""
    value = re.sub(r"<([^<>=]*)(?:=[^<>]*)?>", r"\1", re.sub(r"</?(?:p|br) ?/?>|&nbsp;|&#160;", " ", value))
    return " ".join(re.sub(r"\^.?", " ", value).split())


def _closed(value: str) -> str:
    return _OPEN_ABBREVIATION.sub(r"\g<0>.", value)


def _parts(value: str) -> dict[str, str]:
    first, *rest = value.split("^")
    return {"a": _plain(first)} | {part[0].lower(): _plain(part[1:]) for part in rest if part[1:].strip()}


def _names(roles: _Roles, level: str) -> Iterator[Field]:
    for value in roles.raw(f"person-{level}"):
        parts = _parts(value)
        name, role = ", ".join(filter(None, (parts["a"], parts.get("b")))), parts.get("r", "").strip("()")
        dates = "-".join(filter(None, (parts.get("f", "").rstrip("-"), parts.get("h"))))
        if role[:1].isdigit():
            dates, role = role, ""
        elif dates.isdigit():
            dates = f"{dates}-" if "f" in parts else f"-{dates}"
        if written := _ROLE.search(name):
            name, role = name[: written.start()], f"{written[1]}."
        subfields = punctuated(
            [("", "a", _closed(name)), (",", "d", dates), ("" if dates[-1:] == "-" else ",", "e", role)]
        )
        yield from data_field("700", "1 " if "," in name else "0 ", subfields)
    for value in roles.raw(f"body-{level}"):
        yield from _body(value)


def _body(value: str) -> list[Field]:
    parts = _parts(value)
    return data_field("710", "2 ", punctuated([("", "a", parts["a"]), (".", "b", parts.get("b", ""))]))


def _title(value: str) -> tuple[str, list[Subfield]]:
    article = _ARTICLE.match(value)
    skipped = len(article[1].partition("=")[0]) + bool(article[2]) if article else 0
    title, _, responsibility = _plain(value).partition(" / ")
    proper, _, rest = title.partition(": ")
    return non_filing(skipped), punctuated(
        [("", "a", proper), (" :", "b", rest), (" /", "c", responsibility)]
    )


def _titles(roles: _Roles, level: str, has_main_entry: bool) -> Iterator[Field]:
    for number, value in enumerate(roles.raw(f"title-{level}")):
        skipped, subfields = _title(value)
        if number:
            yield from data_field("246", "31", [("a", _plain(value)[int(skipped) :])])
        else:
            yield from data_field("245", f"{has_main_entry:d}{skipped}", subfields)
    for value in roles.raw(f"translation-{level}"):
        skipped, subfields = _title(value)
        yield from data_field("242", f"1{skipped}", subfields)


def _issn(roles: _Roles) -> str:
    return roles.one("issn", r"^\s*[0-9]{4}-?[0-9]{3}[0-9Xx]\s*$")


def _numbering(roles: _Roles, host: str) -> list[str]:
    return [*roles.all(f"volume-{'m' if host == 'c' else host}"), *roles.all(f"number-{host}")]


def _imprint(roles: _Roles, date: str) -> list[Subfield]:
    publishers = [(" :", "b", _closed(name)) for name in roles.all("publisher")]
    return punctuated([("", "a", _closed(roles.one("city"))), *publishers, (",", "c", date)])


def _date(roles: _Roles) -> str:
    return _closed(roles.one("date")) or _year(roles)


def _year(roles: _Roles) -> str:
    year = _YEAR.match(roles.one("iso-date")) or _YEAR.search(roles.one("date"))
    return year[0] if year else ""


def _physical(roles: _Roles, level: str) -> list[Field]:
    details = roles.one("details")
    size = _SIZE.search(details)
    parts = [
        ("", "a", _closed(roles.one(f"pages-{level}"))),
        (" :", "b", _closed(_SIZE.sub("", details).strip(" ,;:"))),
    ]
    return data_field("300", "  ", punctuated([*parts, (" ;", "c", size[0] if size else "")]))


def _part(roles: _Roles, host: str) -> Iterator[Field]:
    """An analytic: the imprint and the standard numbers are its host's."""
    yield from _physical(roles, "a")
    yield from data_field("260", "  ", [("c", _date(roles))])
    if not host:
        return
    author = next((name.subfields[0][1].rstrip(",") for name in _names(roles, host) if host != "s"), "")
    imprint = " ".join(value for _, value in _imprint(roles, "" if host == "s" else _date(roles)))
    place = [*_numbering(roles, host), _date(roles) if host == "s" else "", roles.one("pages-a")]
    series = [roles.one(f"title-{each}") for each in "cs" if host == "m"]
    subfields = [
        ("a", author),
        ("t", roles.one(f"title-{host}")),
        ("b", roles.one("edition")),
        ("d", imprint),
    ]
    subfields += [("k", title) for title in series]
    subfields += [("g", ", ".join(filter(None, place))), ("x", _issn(roles))]
    yield from data_field("773", "0 ", subfields + [("z", isbn) for isbn in roles.all("isbn")])


def _whole(roles: _Roles, level: str, host: str) -> Iterator[Field]:
    for value in roles.all("isbn"):
        number = re.match(r"(?:ISBN:? *)?([0-9][0-9 -]*[0-9Xx])(.*)", value)
        subfields = (
            [("a", re.sub("[ -]", "", number[1]).upper()), ("q", number[2])] if number else [("z", value)]
        )
        yield from data_field("020", "  ", subfields)
    yield from data_field("250", "  ", [("a", _closed(roles.one("edition")))])
    yield from data_field("260", "  ", _imprint(roles, _date(roles)))
    yield from _physical(roles, level)
    if level == "s":
        yield from data_field("022", "  ", [("a", _issn(roles))])
        yield from data_field("310", "  ", [("a", roles.one("frequency"))])
        yield from data_field("362", "1 ", [("a", ", ".join(_numbering(roles, "s")))])
    for series in "cs"["cs".index(host) :] if host else "":
        if title := roles.one(f"title-{series}"):
            parts = [("", "a", title), (",", "x", _issn(roles) if series == "s" else "")]
            yield from data_field(
                "490", "0 ", punctuated([*parts, (" ;", "v", ", ".join(_numbering(roles, series)))])
            )
            yield from _names(roles, series)


def _languages(roles: _Roles, role: str) -> list[str]:
    names = (name for value in roles.all(role) for name in re.split(r"[,;/-]| [ye] ", value))
    return list(dict.fromkeys(filter(None, map(language_code, names))))


def _content(roles: _Roles) -> Iterator[Field]:
    languages = [("a", code) for code in _languages(roles, "language")]
    languages += [("b", code) for code in _languages(roles, "abstract-language")]
    if len(languages) > 1:
        yield from data_field("041", "  ", languages)
    if years := sorted(set(roles.all("period", r"^[0-9]{4}$")))[:2]:
        yield from data_field("045", "2 " if years[1:] else "0 ", [("b", f"d{year}") for year in years])
    degree, institution = roles.one("thesis-degree"), "; ".join(roles.all("thesis-institution"))
    if degree or institution:
        yield from data_field("502", "  ", [("b", degree), ("c", institution), ("d", _year(roles))])
    terms = [term for value in roles.raw("descriptor") for term in re.split(r">\s*<|[<>]", value)]
    for term in dict.fromkeys(map(_plain, terms)):
        yield from data_field("650", " 4", [("a", term)])
    for value in roles.raw("sponsor"):
        yield from _body(value)
    yield from _meeting(roles)
    yield from data_field("852", "  ", [("h", roles.one("call-number"))])
    if "confidencial" in roles.one("dissemination").lower():
        yield Field("942", subfields=[("n", "1")])


def _meeting(roles: _Roles) -> Iterator[Field]:
    for value in roles.all("meeting"):
        numbered = re.fullmatch(r"(.+), ([0-9]{1,3})", value)
        year = _YEAR.match(roles.one("meeting-iso-date")) or _YEAR.search(roles.one("meeting-date"))
        parts = [("n", numbered[2] if numbered else ""), ("d", year[0] if year else "")]
        qualifiers = punctuated((" :", *part) for part in [*parts, ("c", roles.one("meeting-city"))])
        if qualifiers:
            qualifiers[0] = (qualifiers[0][0], f"({qualifiers[0][1]}")
            qualifiers[-1] = (qualifiers[-1][0], f"{qualifiers[-1][1]})")
        yield from data_field("711", "2 ", [("a", numbered[1] if numbered else value), *qualifiers])


def _fixed_data(roles: _Roles, level: str, tags: set[str]) -> str:
    """The 008. CEPAL's own table has no date of entry, and a conversion may not depend on the clock."""
    year, literature = _year(roles), roles.one("literature").upper()
    conference = "1" if "711" in tags or "C" in literature[1:] else "0"
    if level == "s":
        dates = f"u{year or 'uuuu'}uuuu"
        frequency = _FREQUENCIES.get(roles.one("frequency").lower(), "u")
        regularity = {" ": "x", "u": "u"}.get(frequency, "r")
        material = f"{frequency}{regularity} |      |{conference}   ||"
    else:
        dates = f"s{year}    " if year else "nuuuuuuuu"
        details = roles.one("details").lower()
        drawn = (("a", r"\bil"), ("b", r"\bmap"), ("d", r"\b(gr[aá]f|diagr)"), ("k", r"\bform"))
        illustrations = "".join(code for code, pattern in drawn if re.search(pattern, details))
        contents = "b" * ("504" in tags) + "m" * (literature[:1] == "T" or "502" in tags)
        material = f"{illustrations:4}  {contents:4}|{conference}|| ||"
    country = country_code(roles.one("country")) or "xx"
    language = next(iter(_languages(roles, "language")), "und")
    entered = roles.one("entry-date", r"^[0-9]{8}$")[2:] or "000000"
    return f"{entered}{dates}{country:3}{material}{language} d"
