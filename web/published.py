"""The vocabulary and the shapes as N-Triples under a catalogue's base, parsed once."""

from functools import lru_cache

from marc2rdf import shapes
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.serializing import turtle_as_ntriples
from marc2rdf.vocab.turtle import documents


@lru_cache(maxsize=4)
def vocabularies(base: str) -> dict[str, dict[str, bytes]]:
    """Return, for each prefix, the triples of each term."""
    return {name.removesuffix(".ttl"): _by_subject(text, base) for name, text in documents(base).items()}


@lru_cache(maxsize=16)
def shape_set(name: str, base: str) -> dict[str, bytes]:
    return _by_subject(shapes.turtle(name, base), base)


def _by_subject(turtle: str, base: str) -> dict[str, bytes]:
    grouped = ntriples.by_subject(turtle_as_ntriples(turtle, base))
    return {subject: b"".join(triples) for subject, triples in grouped.items()}
