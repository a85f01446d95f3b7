"""Rules for contributions, subjects and related works."""

from collections.abc import Iterator

from marc2rdf.mapping.codes import code, roles
from marc2rdf.mapping.headings import agent, named, subject
from marc2rdf.mapping.links import qualified
from marc2rdf.mapping.punctuation import each, joined
from marc2rdf.mapping.rules import WORK, Code, Statement, Value, part, rule
from marc2rdf.mapping.titles import relation
from marc2rdf.record import Field, Record

_THESAURI = {"0": "lcsh", "1": "cyac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_RELATIONSHIPS = {
    "760": "series",
    "762": "subseries",
    "765": "translationof",
    "767": "translatedas",
    "770": "supplement",
    "772": "supplementto",
    "773": "partof",
    "774": "part",
    "775": "otheredition",
    "776": "otherphysicalformat",
    "777": "issuedwith",
    "786": "datasource",
    "787": "relatedwork",
}
_BY_SECOND_INDICATOR = {
    "780": (
        "continuationof continuedinpart precededby precededby mergerof absorptionof "
        "absorptionof separatedfrom"
    ),
    "785": (
        "continuedby continuedinpartby succeededby succeededby absorbedby absorbedby splitinto mergedtoform"
    ),
}


@rule("100 110 111 700 710 711 720")
def contribution(field: Field, _: Record) -> Iterator[Statement]:
    if field.tag[0] == "7" and field.first("t"):
        return
    played = roles(field, "j" if field.tag[1:] == "11" else "e")
    names = tuple(
        role.path[-3:] if isinstance(role, Code) else str(role.properties["label"]) for role in played
    )
    if who := agent(field, names):
        types = "Contribution PrimaryContribution" if field.tag[0] == "1" else "Contribution"
        yield WORK, "contribution", part(types, agent=who, role=[*played])


@rule("600 610 611 630 647 648 650 651 655 690 691 692 693 694 695 696 697 698 699")
def subject_heading(field: Field, _: Record) -> Iterator[Statement]:
    thesaurus = _THESAURI.get(field.ind2) or field.first("2") or ""
    if field.tag == "655":
        yield WORK, "genreForm", subject(field, thesaurus, "genre")
    else:
        yield WORK, "subject", subject(field, thesaurus, "subject")


@rule("653")
def uncontrolled_terms(field: Field, _: Record) -> Iterator[Statement]:
    for term in each(field, "a"):
        yield WORK, "subject", subject(Field("650", subfields=[("a", term)]), "", "subject")


@rule("700 710 711 730 740")
def related_work(field: Field, _: Record) -> Iterator[Statement]:
    relationship = "part" if field.ind2 == "2" else "relatedwork"
    if field.tag == "740":
        title = part(
            "Title", mainTitle=joined(field, "a"), partNumber=each(field, "n"), partName=each(field, "p")
        )
        yield WORK, "relation", relation(relationship, part("Work bflc_Uncontrolled", title=title))
    elif (field.tag == "730" or field.first("t")) and (work := named(field, "related")):
        yield WORK, "relation", relation(relationship, work)


@rule(" ".join([*_RELATIONSHIPS, *_BY_SECOND_INDICATOR]))
def linking_entry(field: Field, _: Record) -> Iterator[Statement]:
    name, title = joined(field, "a"), joined(field, "t") or joined(field, "s")
    identifiers: list[Value] = [part("Isbn", value=each) for each in field.values("z")]
    for agency, number in map(qualified, field.values("w")):
        assigner = part("Agent", code=agency) if agency not in ("", "DLC") else None
        identifiers.append(part("Lccn" if agency == "DLC" else "Identifier", value=number, assigner=assigner))
    work = part(
        "Work",
        title=title and part("Title", mainTitle=title),
        contribution=name and part("Contribution PrimaryContribution", agent=part("Agent", label=name)),
        identifiedBy=[part("Issn", value=number) for number in each(field, "x")],
        hasInstance=part(
            "Instance",
            editionStatement=each(field, "b"),
            provisionActivityStatement=each(field, "d"),
            part=each(field, "g"),
            identifiedBy=identifiers,
        ),
    )
    said = relation(_relationship(field), work)
    if wording := joined(field, "i"):
        said.properties["relationship"] = [
            code("relationship", _relationship(field)),
            part("Relationship", label=wording),
        ]
    yield WORK, "relation", said


def _relationship(field: Field) -> str:
    if field.tag in _RELATIONSHIPS:
        return _RELATIONSHIPS[field.tag]
    by_indicator = dict(zip("01234567", _BY_SECOND_INDICATOR[field.tag].split(), strict=True))
    return by_indicator.get(field.ind2, "precededby" if field.tag == "780" else "succeededby")
