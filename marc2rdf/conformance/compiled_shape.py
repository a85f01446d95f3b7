"""One shape with a target, as checks on a node and the finding that it gives."""

from functools import cached_property, lru_cache

from marc2rdf.conformance.breach import Breach, advice_of, severity_of, tag_of
from marc2rdf.conformance.compiler import (
    Check,
    Item,
    Path,
    Test,
    compile_check,
    compile_constraints,
    compile_path,
    compile_shape,
    reads_only_structure,
)
from marc2rdf.conformance.shape_graph import ShapeGraph, Term, Value, text_of
from marc2rdf.conformance.verdict import Finding
from marc2rdf.marc.record import Field
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.tag_nodes import Node
from marc2rdf.vocab.turtle import vocabulary_prefixes


class Shape:
    """A shape with a target. It is compiled when a record first needs it."""

    def __init__(self, graph: ShapeGraph, term: Term, document: str, iris: Iris) -> None:
        self._graph, self._term, self._iris, self.document = graph, term, iris, document

    @cached_property
    def finding(self) -> Finding:
        graph, term, iris = self._graph, self._term, self._iris
        messages = {
            each.language: each.text for each in graph.get(term, "sh:message") if isinstance(each, Value)
        }
        rule = text_of((graph.get(term, "rdfs:label") or graph.get(term, "sh:name") or [term])[0])
        rule = rule.removeprefix(iris.base)
        prefix, _, name = text_of(next(iter(graph.get(term, "sh:path")), "")).partition(":")
        return Finding(
            rule,
            severity_of(next(iter(graph.get(term, "sh:severity")), "")),
            advice_of(messages, rule),
            field=tag_of(rule),
            shape=text_of(term),
            path=iris.namespace(prefix) + name if prefix in vocabulary_prefixes() else "",
        )

    @cached_property
    def conforms(self) -> Test:
        return compile_shape(self._graph, self._term)

    @cached_property
    def accepts(self) -> Check:
        """As `conforms`, given the values of its path."""
        return compile_check(self._graph, self._term)

    @cached_property
    def is_structural(self) -> bool:
        return reads_only_structure(self._graph, self._term)

    @cached_property
    def _values(self) -> Path:
        return compile_path(self._graph, self._term)

    @cached_property
    def _constraints(self) -> list[tuple[str, Check]]:
        return compile_constraints(self._graph, self._term)

    def breach(self, node: Node) -> Breach:
        found = self._values(node)
        values = (
            ()
            if self.finding.severity == "info"
            else tuple([_shown(value) for value in found if value is not node])
        )
        constraints = self._constraints
        component = (
            constraints[0][0]
            if len(constraints) == 1
            else next(name for name, check in constraints if not check(found))
        )
        make = _breach if values else _recurring_breach
        return make(self, node.tag, node.occurrence, values, component)


def _breach(shape: Shape, tag: str, occurrence: int, values: tuple[str, ...], component: str) -> Breach:
    rule, severity, advice, field, _, _, name, path, _ = shape.finding
    finding = Finding(rule, severity, advice, tag or field, occurrence, values, name, path, component)
    return Breach(shape.document, finding)


# One that quotes nothing is the same object each time, which a batch pickles only once.
_recurring_breach = lru_cache(maxsize=4096)(_breach)


def _shown(value: Item) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Field):
        codes = dict.fromkeys(code for code, _ in value.subfields)
        texts = [text for code in codes for text in dict.fromkeys(value.values(code))]
    else:
        texts = [str(text) for name, each in value.items() if name[:2] != "m:" for text in each]
    return " ".join(texts)
