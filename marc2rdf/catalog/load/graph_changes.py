"""The triples that a change adds to the graph, and removes from it."""

from marc2rdf.rdf import ntriples
from marc2rdf.stores.interface import GraphWriter


class GraphChanges:
    """Passes changes on to the store's writer, and counts them."""

    def __init__(self, writer: GraphWriter) -> None:
        self.writer = writer
        self.net_triples = 0

    def replace(self, before: bytes, after: bytes) -> None:
        """Put one description in the place of another. Only the triples that differ are sent."""
        removed, added = ntriples.difference(before, after)
        self.writer.remove(removed)
        self.writer.add(added)
        self.net_triples += ntriples.count(added) - ntriples.count(removed)
