"""Writes what rules say as N-Triples, with IRIs that depend on content alone."""

from collections.abc import Iterable
from functools import cache
from hashlib import blake2b

from marc2rdf.iris import EXTERNAL_PREFIXES, LOCAL_PREFIXES
from marc2rdf.language import Text
from marc2rdf.mapping.description import Citation, Entity
from marc2rdf.mapping.values import BASE, Cited, Code, Heading, Link, Part, Statement, Term, Typed, Value
from marc2rdf.ntriples import literal

# The plain bytes are the labels of a code.
Mention = Entity | Citation | bytes

_BASE = BASE.encode()
_EMPTY_DIGEST = blake2b(digest_size=5)
_NOT_BIBFRAME = {"label": "rdfs_label", "value": "rdf_value", "type": "rdf_type"}
_NAMESPACES = EXTERNAL_PREFIXES | {"m": BASE + LOCAL_PREFIXES["m"]}


def curie(name: str) -> str:
    name = _NOT_BIBFRAME.get(name, name)
    return name.replace("_", ":") if "_" in name else f"bf:{name}"


@cache
def _iri(name: str) -> str:
    """`mainTitle`, `bflc_simpleDate` or `skos_Concept` as an IRI in angle brackets."""
    prefix, _, local = curie(name).partition(":")
    return f"<{_NAMESPACES[prefix]}{local}>"


@cache
def _opening(types: str) -> tuple[str, ...]:
    """A node's first lines. The empty one lets `join` put the subject before all the others."""
    return "", *(f"{_iri('type')} {_iri(name)} .\n" for name in types.split())


def _digest(content: str) -> str:
    digest = _EMPTY_DIGEST.copy()
    digest.update(content.encode())
    return digest.hexdigest()


class Writer:
    """Collects triples, and the things that they point to. Only entities have their base filled in."""

    __slots__ = ("_base", "chunks", "mentioned")

    def __init__(self, base: str) -> None:
        self._base = base
        self.chunks: list[bytes] = []
        self.mentioned: list[Mention] = []

    def write(self, statements: Iterable[Statement]) -> None:
        chunks = self.chunks
        for on, name, given in statements:
            if not given:
                continue
            if type(given) is str:
                chunks.append(f"<{on}> {_iri(name)} {literal(given)} .\n".encode())
            elif type(given) is list:
                for value in given:
                    if value and (term := self._term(value, name, on[0] + "#", chunks)):
                        chunks.append(f"<{on}> {_iri(name)} {term} .\n".encode())
            elif term := self._term(given, name, on[0] + "#", chunks):
                chunks.append(f"<{on}> {_iri(name)} {term} .\n".encode())

    def entity(self, heading: Heading) -> Entity:
        kind, key, types, label, properties, roles, links = heading
        iri = f"{self._base}{kind}/{key}"
        lines, parts = [*_opening(types)], list[bytes]()
        self._add(lines, {"label": label, **properties}, f"{BASE}{kind}/{key}#", parts)
        triples = f"<{iri}> ".join(lines).encode()
        if parts:
            triples += b"".join(dict.fromkeys(parts))
        triples = triples.replace(_BASE, self._base.encode())
        entity = Entity(kind, key, types.rpartition(" ")[2], label, triples, links, roles)
        self.mentioned.append(entity)
        return entity

    def _add(self, lines: list[str], properties: dict[str, Value], prefix: str, parts: list[bytes]) -> None:
        """Adds lines that lack only their subject. The usual values come first: this is the hottest loop."""
        for name, given in properties.items():
            if not given:
                continue
            if type(given) is list and len(given) == 1 and not (given := given[0]):
                continue
            if type(given) is str:
                lines.append(f"{_iri(name)} {literal(given)} .\n")
            elif type(given) is Code:
                self.mentioned.append(given.labels)
                lines.append(f"{_iri(name)} {given.term} .\n")
            elif type(given) is list:
                several: list[str] = []
                for value in given:
                    if value:
                        self._add(several, {name: value}, prefix, parts)
                lines += dict.fromkeys(several)
            elif type(given) is Text:
                lines.append(f"{_iri(name)} {literal(given.es)}@es .\n")
                lines.append(f"{_iri(name)} {literal(given.en)}@en .\n")
            elif term := self._term(given, name, prefix, parts):
                lines.append(f"{_iri(name)} {term} .\n")

    def _term(self, value: Value, name: str, prefix: str, parts: list[bytes]) -> str:
        if type(value) is Part:
            lines = [*(opening := _opening(value.types))]
            self._add(lines, value.properties, prefix, parts)
            if len(lines) == len(opening):
                return ""
            iri = f"<{prefix}{name}-{_digest(''.join(lines))}>"
            parts.append(f"{iri} ".join(lines).encode())
            return iri
        if type(value) is Heading:
            self.entity(value)
            return f"<{BASE}{value.kind}/{value.key}>"
        if type(value) is Code:
            self.mentioned.append(value.labels)
            return value.term
        if type(value) is str:
            return literal(value)
        if type(value) is Typed:
            return f"{literal(value.text)}^^{_iri(value.datatype)}"
        if type(value) is Link:
            return f"<{value.iri}>"
        if type(value) is Term:
            return _iri(value.name)
        if type(value) is Cited:
            # Its own fragments, shared with no other part, so that a catalogue can take them all out.
            fragment = f"cited-{_digest(' '.join((value.tag, *value.numbers)))}-"
            self.mentioned.append(Citation(value.tag, value.numbers, fragment))
            return self._term(value.work, "work", prefix + fragment, parts)
        raise TypeError(value)
