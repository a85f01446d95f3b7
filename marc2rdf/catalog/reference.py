"""What every graph holds besides its records: the vocabulary, the shapes and the labels of codes."""

from functools import lru_cache

from marc2rdf import shapes
from marc2rdf.mapping.common.codes import all_labels
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.serializing import turtle_as_ntriples
from marc2rdf.vocab import turtle


@lru_cache(maxsize=2)
def reference_triples(iris: Iris) -> bytes:
    documents = {f"shapes/{name}": shapes.turtle(name, iris.base) for name in shapes.NAMES}
    documents |= turtle.documents(iris.base)
    parts = [
        ntriples.with_blank_nodes_named(turtle_as_ntriples(text, iris.base), f"{iris.base}{name}#node-")
        for name, text in documents.items()
    ]
    return b"".join([*map(ntriples.distinct, parts), *all_labels().values()])
