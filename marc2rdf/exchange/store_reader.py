"""Asks an external store what its graph holds, so that `push` need not take that on trust."""

from collections.abc import Iterable, Iterator, Mapping
from hashlib import blake2b
from http import HTTPStatus

import pyoxigraph as ox

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text
from marc2rdf.parallel import batched
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES
from marc2rdf.rdf.serializing import parse_ntriples
from marc2rdf.stores.http_client import StoreClient

# The N-Triples of each subject, by its IRI.
Subjects = Mapping[str, list[bytes]]
# A predicate, a value, and the value's language or type.
_Statement = tuple[str, str, str]

_SUBJECTS_AT_ONCE = 200
_XSD = EXTERNAL_PREFIXES["xsd"]
_STRING = f"{_XSD}string"
# Virtuoso gives a boolean back as a number.
_BOOLEANS = {"true": "1", "false": "0"}
_NO_TABLE = Text("The store gave no table of results.", "El almacén no devolvió una tabla de resultados.")


class StoreReader:
    """One graph at an address that takes queries. A method that gets no answer raises a QueryError."""

    def __init__(self, client: StoreClient, graph: str) -> None:
        self._client, self._graph = client, graph

    def is_empty(self) -> bool:
        return not self._rows("SELECT ?s { ?s ?p ?o } LIMIT 1")

    def count(self) -> int:
        return sum(int(row[0].value) for row in self._rows("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"))

    def failed_samples(self, samples: Mapping[str, str]) -> list[str]:
        """Return the subjects for which the store does not give the `sample_digest` that is expected."""
        return [
            subject
            for subject, held in self._statements(samples)
            if held is not None and _loose_digest(held) != samples[subject]
        ]

    def differing(self, subjects: Subjects) -> list[str]:
        """Return the subjects that the store may not have exactly so."""
        return [
            subject
            for subject, held in self._statements(subjects)
            if held != _statements_in(subjects[subject])
        ]

    def _statements(self, subjects: Iterable[str]) -> Iterator[tuple[str, set[_Statement] | None]]:
        """Yield what the store has of each subject, or None if that is over its limit of rows."""
        for batch in batched(subjects, _SUBJECTS_AT_ONCE):
            values = " ".join(f"<{subject}>" for subject in batch)
            try:
                rows = self._rows(f"SELECT ?s ?p ?o {{ VALUES ?s {{ {values} }} ?s ?p ?o }}")
            except QueryError as error:
                if error.status != HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
                    raise
                if half := len(batch) // 2:
                    yield from self._statements(batch[:half])
                    yield from self._statements(batch[half:])
                else:
                    yield batch[0], None
                continue
            held: dict[str, set[_Statement]] = {}
            for row in rows:
                held.setdefault(row["s"].value, set()).add(_statement(row["p"], row["o"]))
            yield from ((subject, held.get(subject, set())) for subject in batch)

    def _rows(self, query: str) -> list[ox.QuerySolution]:
        rows = self._client.query(query, self._graph)
        try:
            if isinstance(rows, ox.QuerySolutions):
                return list(rows)
        except SyntaxError:
            pass
        raise QueryError(_NO_TABLE, 502)


def sample_digest(triples: list[bytes]) -> str:
    """Return a digest of one subject's triples that is the same however a store writes them back."""
    return _loose_digest(_statements_in(triples))


def _statements_in(triples: list[bytes]) -> set[_Statement]:
    return {_statement(quad.predicate, quad.object) for quad in parse_ntriples(b"".join(triples))}


def _statement(predicate: ox.NamedNode, value: object) -> _Statement:
    if not isinstance(value, ox.Literal):
        return predicate.value, str(value), ""
    if value.datatype.value == f"{_XSD}boolean":
        return predicate.value, _BOOLEANS.get(value.value, value.value), f"{_XSD}integer"
    return predicate.value, value.value, (value.language or "").lower() or value.datatype.value


def _loose_digest(statements: set[_Statement]) -> str:
    """Return a digest without numbers, dates and durations, which stores write in their own ways."""
    kept = {
        (predicate, "", "") if kind.startswith(_XSD) and kind != _STRING else (predicate, value, kind)
        for predicate, value, kind in statements
    }
    return blake2b(ascii(sorted(kept)).encode(), digest_size=8).hexdigest()
