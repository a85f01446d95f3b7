"""One shape with a target, as checks on a node and the finding that it gives."""

from functools import cached_property, lru_cache

from marc2rdf.conformance.compiler import (
    NodeTest,
    PathReader,
    ValueNode,
    ValuesTest,
    compile_constraints,
    compile_path,
    compile_shape,
    compile_values_test,
    reads_only_structure,
)
from marc2rdf.conformance.engine import ShapeResult, advice_of, severity_of, tag_of
from marc2rdf.conformance.shape_graph import ShapeGraph, ShapeLiteral, ShapeTerm, text_of
from marc2rdf.conformance.verdict import Finding
from marc2rdf.marc.record import Field
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.tag_nodes import Node
from marc2rdf.vocab.turtle import vocabulary_prefixes


class CompiledShape:
    """A shape with a target. It is compiled when a record first needs it."""

    def __init__(self, graph: ShapeGraph, term: ShapeTerm, document: str, iris: Iris) -> None:
        self._graph, self._term, self._iris, self.document = graph, term, iris, document

    @cached_property
    def finding(self) -> Finding:
        """The finding that it gives, without the place and the values."""
        graph, term, iris = self._graph, self._term, self._iris
        messages = {
            each.language: each.text
            for each in graph.get(term, "sh:message")
            if isinstance(each, ShapeLiteral)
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
    def conforms(self) -> NodeTest:
        """The test of whether a focus node conforms."""
        return compile_shape(self._graph, self._term)

    @cached_property
    def accepts(self) -> ValuesTest:
        """The same test, on the values that the shape's path leads to."""
        return compile_values_test(self._graph, self._term)

    @cached_property
    def is_structural(self) -> bool:
        return reads_only_structure(self._graph, self._term)

    @cached_property
    def _values(self) -> PathReader:
        return compile_path(self._graph, self._term)

    @cached_property
    def _constraints(self) -> list[tuple[str, ValuesTest]]:
        return compile_constraints(self._graph, self._term)

    def result(self, node: Node) -> ShapeResult:
        """Return the result for a node that does not conform."""
        found = self._values(node)
        values = (
            ()
            if self.finding.severity == "info"
            else tuple([_quoted_text(value) for value in found if value is not node])
        )
        constraints = self._constraints
        component = (
            constraints[0][0]
            if len(constraints) == 1
            else next(name for name, check in constraints if not check(found))
        )
        make = _result if values else _cached_result
        return make(self, node.tag, node.occurrence, values, component)


def _result(
    shape: CompiledShape, tag: str, occurrence: int, values: tuple[str, ...], component: str
) -> ShapeResult:
    general = shape.finding
    finding = Finding(
        rule=general.rule,
        severity=general.severity,
        advice=general.advice,
        field=tag or general.field,
        occurrence=occurrence,
        values=values,
        shape=general.shape,
        path=general.path,
        component=component,
    )
    return ShapeResult(shape.document, finding)


# A result that quotes nothing is the same for many records, so they share one object.
_cached_result = lru_cache(maxsize=4096)(_result)


def _quoted_text(value: ValueNode) -> str:
    """Return the text that a finding quotes for a value node."""
    if isinstance(value, str):
        return value
    if isinstance(value, Field):
        codes = dict.fromkeys(code for code, _ in value.subfields)
        texts = [text for code in codes for text in dict.fromkeys(value.values(code))]
    else:
        texts = [str(text) for name, each in value.items() if name[:2] != "m:" for text in each]
    return " ".join(texts)
