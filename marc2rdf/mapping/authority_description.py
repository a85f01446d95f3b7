"""Gathers what the rules say of an authority record into its entity, and tells which headings it controls."""

from marc2rdf.iris import Iris, authority_key
from marc2rdf.mapping.authorities import heading
from marc2rdf.mapping.bibframe import gathered, statements
from marc2rdf.mapping.description import Authority, Description
from marc2rdf.mapping.headings import hub_key, issn
from marc2rdf.mapping.pairing import with_twins
from marc2rdf.mapping.rules import RULES
from marc2rdf.mapping.triples import Writer
from marc2rdf.mapping.values import Heading, Value
from marc2rdf.record import Record

# 008/09: references and node labels are no headings to use.
_NOT_ESTABLISHED = "bce"


def describe_authority(record: Record, iris: Iris) -> Description:
    fields = [field for field in record.fields if field.tag[0] == "1" and field.tag in RULES["authority"]]
    if not fields or not (established := heading(fields[0], record)):
        return Description(b"")
    properties: dict[str, list[Value]] = {"label": [established.label]}
    for name, value in [*established.properties.items(), *(said[1:] for said in statements(record))]:
        properties.setdefault(name, []).extend(value if isinstance(value, list) else [value])
    # SKOS keeps the preferred label single, and apart from the others.
    properties["skos_prefLabel"] = properties["madsrdf_authoritativeLabel"] = [established.label]
    for name in ("skos_altLabel", "skos_hiddenLabel"):
        properties[name] = [label for label in properties.get(name, ()) if label != established.label]
    writer = Writer(iris.base)
    own = established._replace(key=authority_key(record.id), properties=dict(properties), links=())
    entity = writer.entity(own)
    description = gathered(b"", writer)
    variants = _variants(record, established)
    labels = tuple(dict.fromkeys(variant.label for variant in variants))
    keys = [variant.key for variant in variants if variant.kind == established.kind]
    if established.kind == "hub" and (number := issn(record.first("022", "a"))):
        keys += [hub_key(label, number) for label in (established.label, *labels)]
    # A subdivision (18X) is not the topic that has the same words.
    controls = fields[0].tag[1] != "8" and record.coded[9] not in _NOT_ESTABLISHED
    description.authority = Authority(entity, established.key * controls, tuple(keys) * controls, labels)
    return description


def _variants(record: Record, established: Heading) -> list[Heading]:
    fields = (
        each
        for field, twins in with_twins(record)
        for each in (field, *twins)
        if each.tag[0] in "14" and each.tag in RULES["authority"]
    )
    return [found for field in fields if (found := heading(field, record)) and found.key != established.key]
