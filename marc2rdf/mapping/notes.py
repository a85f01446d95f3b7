"""Rules for physical description, notes and items."""

from collections.abc import Iterator

from marc2rdf.mapping.codes import code
from marc2rdf.mapping.punctuation import each, joined
from marc2rdf.mapping.rules import INSTANCE, WORK, Statement, part, rule, text
from marc2rdf.record import Field, Record

text("300c", INSTANCE, "dimensions", apart=True)
text("300e", INSTANCE, "note", "Note", type=code("mnotetype", "accmat"))
text("255a", WORK, "scale", "Scale")
text("310ab", INSTANCE, "frequency", "Frequency")
text("321ab", INSTANCE, "frequency", "Frequency", status=code("mstatus", "former"))
text("362a", INSTANCE, "note", "Note", type=code("mnotetype", "number"))
text("502abcdgo", WORK, "dissertation", "Dissertation")
text("505agrt", WORK, "tableOfContents", "TableOfContents")
text("506abcdef", INSTANCE, "usageAndAccessPolicy", "AccessPolicy")
text("508a", WORK, "credits")
text("518adop", WORK, "capture", "Capture")
text("520abc", WORK, "summary", "Summary")
text("521a", WORK, "intendedAudience", "IntendedAudience", apart=True)
text("522a", WORK, "geographicCoverage", "GeographicCoverage")
text("524a", INSTANCE, "preferredCitation")
text("538a", INSTANCE, "systemRequirement", "SystemRequirement")
text("540abcdf", INSTANCE, "usageAndAccessPolicy", "UsePolicy")
text("586a", WORK, "awards")

_NOTE_TYPES = {
    "501": "with",
    "504": "biblio",
    "510": "refcitation",
    "511": "participants",
    "513": "report",
    "515": "issuance",
    "516": "computer",
    "530": "addphys",
    "533": "repro",
    "534": "orig",
    "536": "fundinfo",
    "544": "related",
    "545": "biogdata",
    "546": "lang",
    "550": "issuing",
    "555": "index",
    "556": "doc",
    "581": "related",
    "585": "exhibit",
    "588": "descsource",
}
_OTHER_NOTES = "500 507 514 525 526 532 535 547 552 565 567 580 584 " + " ".join(map(str, range(590, 600)))
_OF_THE_WORK = ("511", "545", "546", "580", "581")
_TEXT_CODES = "abcdefghijklmnopqrstuvwyz3"


@rule(f"{' '.join(_NOTE_TYPES)} {_OTHER_NOTES}")
def note(field: Field, _: Record) -> Iterator[Statement]:
    if label := " ".join(field.values(_TEXT_CODES)).strip():
        said = part("Note", label=label, type=code("mnotetype", _NOTE_TYPES.get(field.tag)))
        yield WORK if field.tag in _OF_THE_WORK else INSTANCE, "note", said


@rule("300")
def extent(field: Field, _: Record) -> Iterator[Statement]:
    details = [part("Note", label=value, type=code("mnotetype", "physical")) for value in each(field, "b")]
    if label := joined(field, "afg"):
        yield INSTANCE, "extent", part("Extent", label=label, note=details)
    else:
        yield INSTANCE, "note", details


@rule("541 561 562 563 583")
def copy_note(field: Field, _: Record) -> Iterator[Statement]:
    if label := joined(field, _TEXT_CODES):
        yield INSTANCE, "hasItem", part("Item", note=part("Note", label=label))


@rule("852")
def location(field: Field, _: Record) -> Iterator[Statement]:
    holder, mark = joined(field, "a"), joined(field, "khijlm")
    item = part(
        "Item",
        heldBy=holder and part("Agent", label=holder),
        sublocation=[part("Sublocation", label=place) for place in each(field, "bc")],
        shelfMark=mark and part("ShelfMark", label=mark),
    )
    yield INSTANCE, "hasItem", item
