"""Names, subjects and links to other records, whether written out or expanded from a linked record."""

import re
from collections.abc import Iterator

from marc2rdf.crosswalks.marc import data_field, non_filing, punctuated
from marc2rdf.crosswalks.pica_fields import Title, filed
from marc2rdf.record import Field, Subfield

_PPN = re.compile(r"[0-9]{8}(?:[0-9][0-9X]|[0-9X])")
_LIFE = re.compile(r" \*([^*]+)\*")
_LINKS = {"036D": "773", "039B": "773", "039C": "770", "039D": "776", "039E": "787", "039M": "775"}
_SUBJECT_TAGS = {"p": "600", "b": "610", "f": "611", "u": "630", "g": "651"}


def _split_link(value: str) -> tuple[str, str]:
    """WinIBW runs a linked record's number and heading together; the check digit tells them apart."""
    for size in (10, 9):
        number = value[:size]
        if len(number) == size and _PPN.fullmatch(number):
            digits = (10 if digit == "X" else int(digit) for digit in reversed(number))
            if sum(weight * digit for weight, digit in enumerate(digits, 1)) % 11 == 0:
                return number, value[size:]
    return (value, "") if _PPN.fullmatch(value) else ("", value)


def _heading(field: Field, codes: str = "aA") -> str:
    text = _split_link(field.first("9") or "")[1] or next(iter(field.values(codes)), "")
    return filed(_without_ids(text))[1]


def _without_ids(text: str) -> str:
    return re.split(r" ; (?:\w+-)?ID: ", text)[0]


def _qualified(field: Field) -> str:
    qualifiers = ", ".join(map(_without_ids, field.values("gG")))
    name = _heading(field, "A") or _heading(field)
    return f"{name} ({qualifiers})" if name and qualifiers else name


def _authority(field: Field) -> list[Subfield]:
    found = re.search(r"(?:^|ID: )gnd/([0-9X-]+)", "\n".join(value for _, value in field.subfields), re.M)
    return [("0", f"(DE-588){found[1]}")] if found else []


def _roles(field: Field, term_code: str = "e") -> list[Subfield]:
    terms = [(term_code, term) for term in field.values("B")]
    return [*terms, *(("4", code) for code in field.values("4")), *_authority(field)]


def _person(field: Field) -> tuple[str, list[Subfield]]:
    def part(codes: str) -> str:
        return " ".join(_LIFE.sub("", _without_ids(value)) for value in field.values(codes))

    name = _LIFE.sub("", _heading(field, "aAP"))
    if rest := f"{part('dD')} {part('cC')}".strip():
        name = f"{name}{' ' if ',' in name else ', '}{rest}"
    dates = _life(field) or field.first("h") or ""
    if field.values("EM"):
        dates = f"{part('E')}-{part('M')}"
    parts = [("", "a", name), ("", "b", part("nN")), (",", "c", part("lL")), (",", "d", dates)]
    return "1" if "," in name else "0", punctuated(parts)


def _life(field: Field) -> str:
    found = _LIFE.search(" ".join(value for _, value in field.subfields))
    return found[1] if found else ""


def _expanded(title: Title, *tags: str) -> Iterator[Field]:
    """These fields, with the subfields that a linked heading holds inside $9 set free."""
    for field in title.get(*tags):
        subfields: list[Subfield] = []
        for code, value in field.subfields:
            first, *rest = re.split(r"\$(?=[A-Za-z])", value) if code == "9" else [value]
            subfields += [(code, first), *((part[0], part[1:]) for part in rest)]
        if ("A", "gnd") in subfields:  # The DNB names the authority file in $A, and the number in $0.
            subfields.remove(("A", "gnd"))
            subfields.append(("7", f"gnd/{field.first('0') or ''}"))
        yield Field(field.tag, subfields=subfields)


def _body(field: Field) -> list[Subfield]:
    units = ((".", "b", _without_ids(unit)) for unit in field.values("bF"))
    return punctuated([("", "a", _qualified(field)), *units])


def names(title: Title) -> Iterator[Field]:
    block = "1" if title.get("028A", "029A") else "7"
    for field in _expanded(title, "028A", "029A", "028B", "028C", "028G", "029F"):
        if not _heading(field, "aAP"):
            continue
        if field.tag.startswith("028"):
            form, subfields = _person(field)
            yield from data_field(f"{block}00", f"{form} ", subfields + _roles(field))
        elif field.values("dD") and not field.values("bF"):
            when = [
                (code.lower(), _without_ids(value)) for code, value in field.subfields if code in "ndcNDC"
            ]
            yield from data_field(f"{block}11", "2 ", [("a", _qualified(field)), *when, *_roles(field, "j")])
        else:
            yield from data_field(f"{block}10", "2 ", _body(field) + _roles(field))
        block = "7"


def subjects(title: Title) -> Iterator[Field]:
    for field in _expanded(title, "041A", "044K", "045D", "013D"):
        source = "stw" if field.tag.startswith("045D") else "gnd"
        kind = (field.first("V") or field.first("7") or "")[1:2]
        if field.first("9") and _heading(field, "aAP"):
            tag = "655" if field.tag == "013D" else _SUBJECT_TAGS.get(kind, "650")
            form, subfields = {"610": "2", "611": "2", "630": "0"}.get(tag, " "), _body(field)
            if tag == "600" or field.first("P") or _life(field):
                tag, (form, subfields) = "600", _person(field)
            elif tag in ("650", "651"):
                subfields = [
                    ("a", _qualified(field)),
                    *(("x", _without_ids(part)) for part in field.values("bFxz")),
                ]
            thesaurus = "gnd-content" if tag == "655" else source
            yield from data_field(tag, f"{form}7", [*subfields, *_authority(field), ("2", thesaurus)])
        elif not field.first("9"):
            yield from data_field("653", "  ", [("a", term) for term in field.values("agz")])
    for source_tag, thesaurus in (("044A", "0"), ("044C", "2")):
        for field in title.get(source_tag):
            yield from _subject_string(field, thesaurus)
    for field in _expanded(title, "045Q"):
        if notation := re.search(r"[0-9]{2}\.[0-9]{2}", " ".join(field.values("a89"))):
            yield from data_field("084", "  ", [("a", notation[0]), ("2", "bcl")])


def _subject_string(field: Field, thesaurus: str) -> list[Field]:
    parts = [(code, value) for code, value in field.subfields if code in "abcdfgkpqstvxyz"]
    if not parts:
        return []
    tag = field.first("N") or ""
    if tag not in ("600", "610", "611", "630", "650", "651", "655"):
        tag = {"p": "600", "k": "610", "g": "651"}.get(parts[0][0], "650")
    form = {"600": "1" if "," in parts[0][1] else "0", "610": "2", "611": "2", "630": "0"}.get(tag, " ")
    rest = [("x" if code in "as" else code, value) for code, value in parts[1:]]
    return data_field(tag, form + thesaurus, [("a", parts[0][1]), *rest])


def _linked_title(field: Field) -> tuple[int, str]:
    text = _split_link(field.first("9") or "")[1] or field.first("t") or field.first("a") or ""
    return filed(re.split(r" / |\. - ", _without_ids(text))[0])


def links(title: Title) -> Iterator[Field]:
    for field in _expanded(title, "036F"):
        skipped, name = _linked_title(field)
        if name:
            parts = punctuated([("", "a", name), (" ;", "v", field.first("l") or "")])
            yield from data_field("830", f" {non_filing(skipped)}", parts)
    labels = (("d", "{}"), ("j", "({})"), ("e", "{}"), ("h", "p. {}"))
    place = [form.format(value) for code, form in labels if (value := title.value("031A", code))]
    for field in _expanded(title, *_LINKS):
        tag, name = _LINKS[field.tag[:4]], _linked_title(field)[1]
        ids = [("w", _split_link(field.first("9") or "")[0])]
        if code := {"ISBN": "z", "ISSN": "x"}.get(field.first("C") or ""):
            ids.insert(0, (code, field.first("6") or ""))
        if not name and not any(value for _, value in ids):
            continue
        part = (field.first("l") or "") if field.tag.startswith("036D") else ", ".join(place) * (tag == "773")
        relation = field.first("i") or ""
        if tag != "773" and not relation and name == field.first("a"):  # The DNB words the relation in $a.
            relation, name = name, ""
        subfields = [("i", relation), ("t", name), ("g", part), *ids]
        yield from data_field(tag, "08" if relation else "0 ", subfields)
