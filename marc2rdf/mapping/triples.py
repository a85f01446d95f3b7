"""Writes what rules say as N-Triples, with IRIs that depend on content alone."""

from functools import cache, lru_cache
from hashlib import blake2b

from marc2rdf.iris import Iris
from marc2rdf.mapping.description import Description, Entity, Use
from marc2rdf.mapping.rules import Code, Heading, Link, Part, Typed, Value
from marc2rdf.ntriples import literal

_VOCABULARY = "http://id.loc.gov/vocabulary/"
_NOT_BIBFRAME = {"label": "rdfs_label", "value": "rdf_value", "type": "rdf_type"}


def curie(name: str) -> str:
    name = _NOT_BIBFRAME.get(name, name)
    return name.replace("_", ":") if "_" in name else f"bf:{name}"


class Terms(dict[str, str]):
    """`mainTitle`, `bflc_simpleDate` or `skos_Concept` as an IRI in angle brackets."""

    def __init__(self, iris: Iris) -> None:
        self._iris = iris

    def __missing__(self, name: str) -> str:
        prefix, _, local = curie(name).partition(":")
        self[name] = f"<{self._iris.namespace(prefix)}{local}>"
        return self[name]


class Writer:
    """Collects one record's Description."""

    def __init__(self, iris: Iris) -> None:
        self._iris, self._terms = iris, _terms(iris)
        self._own: dict[str, None] = {}
        self._entities: dict[Entity, None] = {}
        self._uses: dict[Use, None] = {}
        self._codes: dict[str, None] = {}

    def say(self, subject: str, name: str, value: Value) -> None:
        for pair in self._pairs({name: value}, subject, self._own):
            self._own[f"<{subject}> {pair}"] = None

    def entity(self, heading: Heading) -> Entity:
        iri = self._iris.entity(heading.kind, heading.key)
        lines: dict[str, None] = {}
        pairs = self._typed(heading.types) + self._pairs(
            {"label": heading.label, **heading.properties}, iri, lines
        )
        triples = "".join([f"<{iri}> {pair}" for pair in pairs]) + "".join(lines)
        entity = Entity(
            heading.kind, heading.key, heading.types.split()[-1], heading.label, triples, heading.links
        )
        self._entities[entity] = None
        for role in heading.roles:
            self._uses[Use(heading.kind, heading.key, role)] = None
        return entity

    def description(self) -> Description:
        return Description("".join(self._own), list(self._entities), list(self._uses), list(self._codes))

    def _typed(self, types: str) -> list[str]:
        return [f"{self._terms['type']} {self._terms[name]} .\n" for name in types.split()]

    def _pairs(self, properties: dict[str, Value], root: str, lines: dict[str, None]) -> list[str]:
        pairs = []
        for name, given in properties.items():
            if given:
                for value in given if isinstance(given, list) else (given,):
                    if value:
                        term = (
                            literal(value) if isinstance(value, str) else self._term(value, name, root, lines)
                        )
                        pairs.append(f"{self._terms[name]} {term} .\n")
        return pairs if len(pairs) < 2 else list(dict.fromkeys(pairs))

    def _term(self, value: Value, name: str, root: str, lines: dict[str, None]) -> str:
        match value:
            case Part():
                pairs = self._typed(value.types) + self._pairs(value.properties, root, lines)
                # The base is left out, so that a fragment is the same under any.
                content = "".join(pairs).replace(self._iris.base, "").encode()
                iri = f"<{root}#{name}-{blake2b(content, digest_size=5).hexdigest()}> "
                lines[iri + iri.join(pairs)] = None
                return iri[:-1]
            case Code():
                if value.label:
                    self._codes[_labels(value, self._terms["label"])] = None
                return f"<{_VOCABULARY}{value.path}>"
            case Heading():
                self.entity(value)
                return f"<{self._iris.entity(value.kind, value.key)}>"
            case Link():
                return f"<{value.iri}>" if "/" in value.iri or "@" in value.iri else self._terms[value.iri]
            case Typed():
                datatype = f"<{value.datatype}>" if "/" in value.datatype else self._terms[value.datatype]
                return f"{literal(value.text)}^^{datatype}"
        raise TypeError(value)


@cache
def _terms(iris: Iris) -> Terms:
    return Terms(iris)


@lru_cache(maxsize=4096)
def _labels(code: Code, predicate: str) -> str:
    labels = zip(("en", "es"), code.label or (), strict=True)
    return "".join(
        f"<{_VOCABULARY}{code.path}> {predicate} {literal(text)}@{tag} .\n" for tag, text in labels
    )
