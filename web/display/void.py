"""The dataset's description in VoID and DCAT."""

from collections.abc import Iterator
from urllib.parse import quote

import pyoxigraph as ox

from marc2rdf.catalog import View
from marc2rdf.exchange.graph_counts import GraphCounts, read_graph_counts
from marc2rdf.i18n import Text
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES
from marc2rdf.rdf.ntriples import literal
from marc2rdf.rdf.serializing import turtle_as_ntriples

_PREFIXES = EXTERNAL_PREFIXES | {
    "void": "http://rdfs.org/ns/void#",
    "dcat": "http://www.w3.org/ns/dcat#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "spdx": "http://spdx.org/rdf/terms#",
}
# The partitions that were published under names of their own.
_NAMES = {
    ("class", "bf:Work"): "works",
    ("class", "bf:Hub"): "hubs",
    ("class", "m:Publication"): "publications",
    ("class", "m:Publisher"): "publishers",
    ("class", "m:City"): "cities",
}
_NOT_COUNTED = Text(
    "The other classes and the properties have not been counted since the last change.",
    "Las demás clases y las propiedades no se han contado desde el último cambio.",
)


def describe_dataset(view: View, default_title: str) -> bytes:
    """Return N-Triples, from Turtle whose IRIs are relative to the base."""
    settings, statistics = view.settings, view.statistics()
    dataset, publisher, service = (
        f"<.well-known/void#{part}>" for part in ("dataset", "publisher", "sparql")
    )
    turtle = [f"@prefix {prefix}: <{iri}> ." for prefix, iri in _PREFIXES.items()]
    turtle.append(f"""
        <.well-known/void> a void:DatasetDescription ; foaf:primaryTopic {dataset} .
        {dataset} a void:Dataset, dcat:Dataset ; dcterms:title {literal(settings.title or default_title)} ;
            dcterms:modified "{view.modified.isoformat()}"^^xsd:dateTime ; dcat:landingPage <./> ;
            void:uriSpace {literal(settings.base)} ; void:sparqlEndpoint <sparql> ;
            void:triples {statistics.triples} ; void:vocabulary bf:, skos:, madsrdf:, schema:, <vocab/> .
        {service} a dcat:DataService ; dcat:endpointURL <sparql> ; dcat:servesDataset {dataset} .""")
    turtle += _partitions(view, dataset)
    if settings.publisher:
        turtle.append(f"{dataset} dcterms:publisher {publisher} .")
        turtle.append(f"{publisher} a foaf:Organization ; foaf:name {literal(settings.publisher)} .")
        if settings.publisher_url:
            turtle.append(f"{publisher} foaf:homepage {_term(settings.publisher_url)} .")
    if licence := settings.license or settings.license_name:
        turtle.append(f"{dataset} dcterms:license {_term(licence)} .")
    for dump in view.dumps(with_tables=True):
        node, file = f"<dumps#{dump.name}>", f"<dumps/{dump.name}>"
        turtle.append(f"""
            {dataset} dcat:distribution {node} .
            {node} a dcat:Distribution ; dcat:downloadURL {file} ; dcat:byteSize {dump.size} ;
                dcat:mediaType <https://www.iana.org/assignments/media-types/{dump.media_type}> ;
                spdx:checksum <dumps#{dump.name}-sha256> .
            <dumps#{dump.name}-sha256> spdx:algorithm spdx:checksumAlgorithm_sha256 ;
                spdx:checksumValue "{dump.sha256}"^^xsd:hexBinary .""")
        if ".nt" in dump.name:
            turtle.append(f"{dataset} void:dataDump {file} .")
    return turtle_as_ntriples("\n".join(turtle), settings.base)


def _partitions(view: View, dataset: str) -> Iterator[str]:
    """Yield the counts by class and property. Until `dump` has counted this graph, only a few are known."""
    if not (counts := read_graph_counts(view)):
        statistics, own = view.statistics(), view.iris.namespace("m")
        known = {
            f"{own}Publication": statistics.records,
            f"{_PREFIXES['bf']}Hub": statistics.entities["hub"],
            f"{own}Publisher": statistics.entities["publisher"],
            f"{own}City": statistics.entities["place"],
        }
        counts = GraphCounts(classes=known, properties={})
        yield f"{dataset} rdfs:comment {literal(_NOT_COUNTED.en)}@en, {literal(_NOT_COUNTED.es)}@es ."
    else:
        yield f"{dataset} void:classes {len(counts.classes)} ; void:properties {len(counts.properties)} ."
    prefixes = view.iris.prefixes()
    for kind, measure, totals in (
        ("class", "entities", counts.classes),
        ("property", "triples", counts.properties),
    ):
        for iri, total in totals.items():
            name = _prefixed(iri, prefixes)
            partition = f"<.well-known/void#{_NAMES.get((kind, name)) or f'{kind}-{name}'}>"
            yield f"{dataset} void:{kind}Partition {partition} ."
            yield f"{partition} void:{kind} <{iri}> ; void:{measure} {total} ."


def _prefixed(iri: str, prefixes: dict[str, str]) -> str:
    """Return a name for an IRI that is safe in a fragment: `bf:Work`, or else the whole of it, encoded."""
    for prefix, namespace in reversed(prefixes.items()):
        if iri.startswith(namespace):
            return f"{prefix}:{quote(iri.removeprefix(namespace), safe='')}"
    return quote(iri, safe="")


def _term(address: str) -> str:
    """Return a setting as an IRI if it is one, else as a literal."""
    try:
        return str(ox.NamedNode(address))
    except ValueError:
        return literal(address)
