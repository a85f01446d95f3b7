"""Turns N-Triples into the other RDF syntaxes, as a stream, and Turtle into N-Triples."""

import io
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING

import pyoxigraph as ox

from marc2rdf.rdf import ntriples
from marc2rdf.rdf.iris import Iris

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MEDIA_TYPES = {
    "ttl": "text/turtle",
    "nt": "application/n-triples",
    "jsonld": "application/ld+json",
    "rdfxml": "application/rdf+xml",
}


def write_rdf(chunks: Iterable[bytes], rdf_format: str, output: IO[bytes], iris: Iris) -> None:
    """Write chunks of whole N-Triples lines in one of MEDIA_TYPES' formats."""
    if rdf_format == "nt":
        output.writelines(chunks)
        return
    stream = ChunkReader(iter(chunks))
    triples = ox.parse(io.BufferedReader(stream, 1 << 16), ox.RdfFormat.N_TRIPLES, lenient=True)
    target = ox.RdfFormat.from_media_type(MEDIA_TYPES[rdf_format])
    ox.serialize(triples, output, target, prefixes=iris.prefixes())
    if stream.failure:
        raise stream.failure


def serialize_rdf(triples: bytes, rdf_format: str, iris: Iris) -> bytes:
    output = io.BytesIO()
    write_rdf([triples], rdf_format, output, iris)
    return output.getvalue()


def parse_ntriples(triples: bytes) -> Iterator[ox.Quad]:
    return ox.parse(triples, ox.RdfFormat.N_TRIPLES, lenient=True)


def turtle_as_ntriples(turtle: str, base: str) -> bytes:
    quads = ox.parse(turtle, ox.RdfFormat.TURTLE, base_iri=base)
    return ntriples.from_parsed(quad.triple for quad in quads)


class ChunkReader(io.RawIOBase):
    """A readable file over an iterator of bytes.

    It keeps the iterator's error in `failure`, since the parser would wrap it in its own.
    """

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")
        self.size = 0
        self.failure: BaseException | None = None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        try:
            while not self._rest:
                self._rest = memoryview(next(self._chunks))
        except StopIteration:
            return 0
        except BaseException as error:
            self.failure = error
            return 0
        target = memoryview(buffer)
        size = min(len(target), len(self._rest))
        target[:size], self._rest = self._rest[:size], self._rest[size:]
        self.size += size
        return size
