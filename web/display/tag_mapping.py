"""What an element of each format becomes, found by running the rules, so that its page cannot go stale."""

from marc2rdf.formats.crosswalking import marc_tags_made_from
from marc2rdf.rdf.iris import Iris
from marc2rdf.vocab.elements import MARC_SCHEMAS, Element, find
from marc2rdf.web.display.triples import Triples
from marc2rdf.web.published import vocabularies


def becomes(element: Element, iris: Iris) -> list[str]:
    """Return the IRIs of BIBFRAME and SKOS properties for MARC, and of MARC fields for any other format."""
    if element.schema in MARC_SCHEMAS:
        iri = iris.namespace(element.schema) + element.term
        triples = Triples(vocabularies(iris.base)[element.schema].get(iri, b""), "en")
        return triples.nodes(iri, iris.namespace("m") + "feeds")
    targets = (find(tag) for tag in marc_tags_made_from(element.schema, element.tag))
    return [iris.namespace("bib") + each.term for each in targets if each]
