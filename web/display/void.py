"""The dataset's description in VoID and DCAT."""

import pyoxigraph as ox

from marc2rdf.catalog import View
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES
from marc2rdf.rdf.ntriples import literal
from marc2rdf.rdf.serializing import turtle_as_ntriples

_PREFIXES = EXTERNAL_PREFIXES | {
    "void": "http://rdfs.org/ns/void#",
    "dcat": "http://www.w3.org/ns/dcat#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "spdx": "http://spdx.org/rdf/terms#",
}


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
            void:triples {statistics.triples} ; void:vocabulary bf:, skos:, madsrdf:, schema:, <vocab/> ;
            void:classPartition <.well-known/void#works> .
        <.well-known/void#works> void:class bf:Work ; void:entities {statistics.records} .
        {service} a dcat:DataService ; dcat:endpointURL <sparql> ; dcat:servesDataset {dataset} .""")
    for name, rdf_class, count in (
        ("publications", "<vocab/Publication>", statistics.records),
        ("hubs", "bf:Hub", statistics.entities["hub"]),
        ("publishers", "<vocab/Publisher>", statistics.entities["publisher"]),
        ("cities", "<vocab/City>", statistics.entities["place"]),
    ):
        partition = f"<.well-known/void#{name}>"
        turtle.append(f"{dataset} void:classPartition {partition} .")
        turtle.append(f"{partition} void:class {rdf_class} ; void:entities {count} .")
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


def _term(address: str) -> str:
    """Return a setting as an IRI if it is one, else as a literal."""
    try:
        return str(ox.NamedNode(address))
    except ValueError:
        return literal(address)
