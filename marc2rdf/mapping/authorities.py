"""Describes an authority record's entity in SKOS and MADS/RDF."""

from marc2rdf.iris import Iris, authority_key
from marc2rdf.mapping.description import Authority, Description
from marc2rdf.mapping.headings import subject
from marc2rdf.mapping.links import outside
from marc2rdf.mapping.punctuation import joined
from marc2rdf.mapping.rules import Heading, Link, Value, part
from marc2rdf.mapping.triples import Writer
from marc2rdf.record import Field, Record

_THESAURI = {"a": "lcsh", "b": "cyac", "c": "mesh", "d": "nal", "k": "cash", "v": "rvm"}
_RELATIONS = {"g": "skos_broader", "h": "skos_narrower"}
_CLASS_NUMBERS = ("050", "053", "055", "060", "065", "070", "080", "082", "083", "086", "087")


def describe_authority(record: Record, iris: Iris) -> Description:
    # Some libraries name the thesaurus in the heading, and leave the 008 at its default.
    named = next((field.first("2") for field in record.fields if field.tag[0] == "1"), None)
    thesaurus = named or _THESAURI.get(record.coded[11]) or record.first("040", "f") or ""

    def headings(block: str) -> list[tuple[Field, Heading]]:
        fields = (field for field in record.fields if field.tag[0] == block and field.tag.isdigit())
        return [
            (field, found._replace(roles=())) for field in fields if (found := subject(field, thesaurus, ""))
        ]

    if not (established := headings("1")):
        return Description("")
    heading, variants = established[0][1], [variant for _, variant in headings("4")]
    related: dict[str, list[Value]] = {}
    for field, other in headings("5"):
        related.setdefault(_RELATIONS.get((field.first("w") or "")[:1], "skos_related"), []).append(other)
    properties: dict[str, Value] = {
        **heading.properties,
        **related,
        "type": [Link("skos_Concept"), Link("madsrdf_Authority")],
        "skos_prefLabel": heading.label,
        "madsrdf_authoritativeLabel": heading.label,
        "skos_altLabel": [variant.label for variant in variants if variant.label != heading.label],
        "skos_note": [joined(field, "abi") for field in record.get("678", "680")],
        "skos_exactMatch": _outside_links(record),
        "classification": [
            part("Classification", classificationPortion=joined(field, "a"), spanEnd=joined(field, "b"))
            if field.tag in ("053", "065", "083", "087")
            else part("Classification", classificationPortion=joined(field, "a"))
            for field in record.get(*_CLASS_NUMBERS)
        ],
    }
    writer = Writer(iris)
    entity = writer.entity(heading._replace(key=authority_key(record.id), properties=properties, links=()))
    description = writer.description()
    keys, labels = tuple(each.key for each in variants), tuple(each.label for each in variants)
    description.authority = Authority(entity, heading.key, keys, labels)
    return description


def _outside_links(record: Record) -> list[Value]:
    identifiers = [f"(DLC){value}" for field in record.get("010") for value in field.values("a")]
    for field in record.get("024"):
        identifiers += [f"({field.first('2')}){value}" for value in field.values("a")] + field.values("a01")
    return [outside(identifier) for identifier in identifiers]
