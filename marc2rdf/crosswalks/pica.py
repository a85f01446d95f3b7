"""PICA+ to MARC 21. Fields that only change their tag and codes are rows of the pica table."""

import re
from collections.abc import Iterator
from functools import cache

from marc2rdf.crosswalks import pica_control, pica_headings
from marc2rdf.crosswalks.marc import data_field, non_filing, punctuated, unused
from marc2rdf.crosswalks.pica_fields import Title, filed
from marc2rdf.language import Text
from marc2rdf.record import Field, Record, Repair
from marc2rdf.vocab import table

_NO_TYPE = Text(
    "The record's type (002@) is missing. It was read as a book.",
    "Falta el tipo de registro (002@). Se leyó como un libro.",
)


def crosswalk(source: list[Field]) -> Record:
    title = Title(source)
    record = Record(pica_control.leader(title), [], source_format="pica", source_fields=source)
    names = list(pica_headings.names(title))
    fields = [
        *pica_control.control_fields(title, record),
        *_identifiers(title),
        *names,
        *_titles(title, has_main_entry=any(name.tag < "200" for name in names)),
        *_description(title),
        *_copied(title),
        *pica_headings.subjects(title),
        *pica_headings.links(title),
    ]
    # Subject chains repeat their headings.
    distinct = {(field.tag, field.ind2, field.data, *field.subfields): field for field in fields}
    record.fields = sorted(distinct.values(), key=lambda field: field.tag)
    record.repairs = unused(title.unused())
    if not title.value("002@", "0"):
        record.repairs.append(Repair("source/type", _NO_TYPE, "002@"))
    return record


@cache
def _copying_rules() -> list[tuple[str, str, dict[str, str], str]]:
    return [
        (
            row["tag"],
            row["marc"].replace("#", " "),
            {pair[0]: pair[1] for pair in row["subfields"].split()},
            row["constant"],
        )
        for row in table("pica")
        if row["marc"]
    ]


def _copied(title: Title) -> Iterator[Field]:
    for tag, target, codes, constant in _copying_rules():
        for field in title.get(tag):
            subfields = [(codes[code], value) for code, value in field.subfields if code in codes]
            if target.startswith("246"):
                subfields = [(code, value[filed(value)[0] :].removeprefix("@")) for code, value in subfields]
            if subfields:
                yield from data_field(target[:3], target[4:], [*subfields, (constant[:1], constant[1:])])


def _identifiers(title: Title) -> Iterator[Field]:
    if number := title.value("003@", "0"):
        yield Field("001", data=number.strip())
    for tag, code in (("004A", "a"), ("004D", "z")):
        for field in title.get(tag):
            number = re.sub("[ -]", "", field.first("0") or field.first("A") or "")
            yield from data_field("020", "  ", [(code, number), ("c", (field.first("f") or "").strip(" :"))])
    for number in title.values("003O", "0"):
        yield from data_field("035", "  ", [("a", f"(OCoLC){number}")])
    languages, originals = title.values("010@", "a"), title.values("010@", "c")
    if originals or languages[1:]:
        codes = [*(("a", code) for code in languages), *(("h", code) for code in originals)]
        yield from data_field("041", "1 " if originals else "  ", codes)


def _titles(title: Title, has_main_entry: bool) -> Iterator[Field]:
    # A volume with no title of its own goes by that of the whole.
    tag = "021A" if title.value("021A", "a") else "036C"
    skipped, proper = filed(title.value(tag, "a"))
    parts = [("", "a", proper), (".", "n", title.value(tag, "l") if tag == "036C" else "")]
    parts += [(".", "p", filed(part)[1]) for part in title.values("021C", "a")]
    other, parallel = (
        " : ".join(title.values(tag, "d")),
        " = ".join(filed(each)[1] for each in title.values(tag, "f")),
    )
    parts.append((" :" if other else " =", "b", " = ".join(filter(None, (other, parallel)))))
    parts.append((" /", "c", " ; ".join(title.values(tag, "h"))))
    yield from data_field("245", f"{has_main_entry:d}{non_filing(skipped)}", punctuated(parts))
    skipped, uniform = filed(title.value("022A", "a"))
    if has_main_entry:
        yield from data_field("240", f"1{non_filing(skipped)}", [("a", uniform)])
    else:
        yield from data_field("130", f"{non_filing(skipped)} ", [("a", uniform)])
    for field in title.get("036E", *["036C"] * (tag == "021A")):
        name = ". ".join(filed(part)[1] for part in field.values("ap"))
        is_traced = field.tag.startswith("036E") and title.get("036F")
        parts = [("", "a", name), (" ;", "v", field.first("l") or "")]
        yield from data_field("490", "1 " if is_traced else "0 ", punctuated(parts))


def _description(title: Title) -> Iterator[Field]:
    start, end = title.value("011@", "a"), title.value("011@", "b")
    is_open = title.value("002@", "0")[1:2] in ("b", "d")
    date = title.value("011@", "n") or (f"{start}-{end}" if start and (end or is_open) else start)
    for function, statements in (("1", title.get("033A") or [Field("033A")]), ("3", title.get("033C"))):
        for field in statements:
            parts = [(" ;", "a", filed(place)[1]) for place in field.values("p")]
            parts += [(" :", "b", filed(name)[1]) for name in field.values("n")]
            yield from data_field(
                "264", f" {function}", punctuated([*parts, (",", "c", field.first("h") or date)])
            )
            date = ""
    sources = (("", "a", "034D"), (" :", "b", "034M"), (" ;", "c", "034I"), (" +", "e", "034K"))
    yield from data_field(
        "300", "  ", punctuated((mark, code, title.value(tag, "a")) for mark, code, tag in sources)
    )
