"""The labels of the IRIs in a query's results, from SQLite and the code lists."""

from collections.abc import Iterable
from itertools import islice

from marc2rdf.linking.kinds import KINDS
from marc2rdf.mapping.common.codes import all_labels
from marc2rdf.mapping.simple.classes import captions
from marc2rdf.rdf.iris import decode_id
from marc2rdf.vocab.terms import own_terms
from marc2rdf.web.context import language, view
from marc2rdf.web.display.triples import Triples
from marc2rdf.web.labels import heading_label, translate

# Each costs a look-up by key, and a query may have any number of columns.
_MOST_IRIS = 5000


def result_labels(iris: Iterable[str]) -> dict[str, str]:
    """Return the label of each IRI that has one, in the reader's language."""
    return {iri: label for iri in islice(dict.fromkeys(iris), _MOST_IRIS) if (label := _label(iri))}


def _label(iri: str) -> str:
    """Return a label, or "". Properties and RDF classes have none, since a query needs their names."""
    path = view().iris.path(iri)
    if path is None:
        return Triples(all_labels()[iri], language()).label(iri) if iri in all_labels() else ""
    series, _, name = path.partition("/")
    if "#" in name:
        return ""
    if series in KINDS:
        heading = view().headings([path]).get(path)
        return heading_label(heading) if heading else ""
    if series in ("instance", "work", "record"):
        card = view().card(decode_id(name))
        return card.title if card else ""
    if series == "vocab" and (term := own_terms().get(name)) and term.type == "Level":
        return translate(term.label)
    return translate(captions().get(path))
