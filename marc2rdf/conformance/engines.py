"""Two ways to find which shapes a record breaks: compiled checks, and pySHACL."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from marc2rdf.conformance.compiler import (
    Check,
    Item,
    Path,
    Test,
    compile_constraints,
    compile_path,
    compile_shape,
)
from marc2rdf.conformance.shape_graph import ShapeGraph, Term, Value, text_of
from marc2rdf.conformance.verdict import Finding, Severity
from marc2rdf.iris import LOCAL_PREFIXES, Iris
from marc2rdf.language import Text
from marc2rdf.mapping.tag_layer import TYPE, Node, fragment, tag_layer
from marc2rdf.record import Record

_SEVERITIES: dict[Term, Severity] = {"sh:Warning": "warning", "sh:Info": "info"}


class Breach(NamedTuple):
    """A shape that a node does not conform to. `document` is the name of the shapes it came from."""

    document: str
    finding: Finding


class Shape:
    """A shape with a target. It is compiled when a record first needs it."""

    def __init__(self, graph: ShapeGraph, term: Term, document: str, iris: Iris) -> None:
        self._graph, self._term, self.document = graph, term, document
        messages = {
            each.language: each.text for each in graph.get(term, "sh:message") if isinstance(each, Value)
        }
        rule = text_of((graph.get(term, "rdfs:label") or graph.get(term, "sh:name") or [term])[0])
        rule = rule.removeprefix(iris.base)
        fallback = next(iter(messages.values()), rule)
        prefix, _, name = text_of(next(iter(graph.get(term, "sh:path")), "")).partition(":")
        self.finding = Finding(
            rule,
            _SEVERITIES.get(next(iter(graph.get(term, "sh:severity")), ""), "violation"),
            Text(messages.get("en", fallback), messages.get("es", fallback)),
            field=rule.removeprefix("auth:")[:3],
            shape=text_of(term),
            path=iris.namespace(prefix) + name if prefix in LOCAL_PREFIXES else "",
        )

    @cached_property
    def conforms(self) -> Test:
        return compile_shape(self._graph, self._term)

    @cached_property
    def _values(self) -> Path:
        return compile_path(self._graph, self._term)

    @cached_property
    def _constraints(self) -> list[tuple[str, Check]]:
        return compile_constraints(self._graph, self._term)

    def breach(self, node: Node) -> Breach:
        values = tuple(_shown(value) for value in self._values(node) if value is not node)
        rule, severity, advice, field, _, _, shape, path, _ = self.finding
        found = self._values(node)
        component = next(name for name, check in self._constraints if not check(found))
        finding = Finding(
            rule, severity, advice, node.tag or field, node.occurrence, values, shape, path, component
        )
        return Breach(self.document, finding)


class CompiledEngine:
    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        # By target; then by the property without which the shape cannot be broken, or "".
        self._index: defaultdict[str, defaultdict[str, list[Shape]]] = defaultdict(lambda: defaultdict(list))
        self.shapes = []
        for document, turtle in documents.items():
            graph = ShapeGraph(turtle, iris)
            for term, about in list(graph.subjects.items()):
                if "sh:severity" not in about:
                    continue
                self.shapes.append(shape := Shape(graph, term, document, iris))
                path = text_of(next(iter(graph.get(term, "sh:path")), ""))
                always = path.startswith("_:") or "sh:minCount" in about or "sh:hasValue" in about
                for target in graph.get(term, "sh:targetClass") + graph.get(term, "sh:targetObjectsOf"):
                    self._index[text_of(target)]["" if always else path].append(shape)
                for target in graph.get(term, "sh:targetSubjectsOf"):
                    self._index[""][text_of(target)].append(shape)

    def breaches(self, _: Record, root: Node) -> Iterator[Breach]:
        for target in root[TYPE]:
            yield from self._check(str(target), root)
        for name, values in root.items():
            for value in values:
                if isinstance(value, Node):
                    yield from self._check(name, value)
                    if not self._index[""].keys().isdisjoint(value):
                        yield from self._check("", value)

    def _check(self, target: str, node: Node) -> list[Breach]:
        if not (shapes := self._index.get(target)):
            return []
        return [
            shape.breach(node)
            for name in ("", *node)
            if name in shapes
            for shape in shapes[name]
            if not shape.conforms(node)
        ]


class PyshaclEngine:
    """Slow, but covers all of SHACL Core."""

    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        import rdflib

        self._iris = iris
        self._graphs = {
            name: rdflib.Graph().parse(data=turtle, format="turtle", publicID=iris.base)
            for name, turtle in documents.items()
        }

    def breaches(self, record: Record, root: Node) -> Iterator[Breach]:
        import pyshacl
        from rdflib import RDFS, SH, BNode, Graph, Literal

        data = Graph().parse(data=tag_layer(record, self._iris), format="nt")
        iri = self._iris.record(record.id, record.kind)
        children = (each for values in root.values() for each in values if isinstance(each, Node))
        places = {iri + fragment(each.tag, each.occurrence): each for each in children}
        for document, shapes in self._graphs.items():
            _, report, _ = pyshacl.validate(data, shacl_graph=shapes)
            found = set()
            for result in report.objects(None, SH.result):
                shape = report.value(result, SH.sourceShape)
                owner = shapes.value(None, SH.property, shape) if isinstance(shape, BNode) else shape
                named = str(owner) if owner and not isinstance(owner, BNode) else document
                label = shapes.value(shape, RDFS.label) or shapes.value(shape, SH.name) or named
                rule = str(label).removeprefix(self._iris.base)
                written = list(shapes.objects(shape, SH.message)) or list(
                    report.objects(result, SH.resultMessage)
                )
                messages = {each.language: str(each) for each in written if isinstance(each, Literal)}
                fallback = next(iter(messages.values()), rule)
                advice = Text(messages.get("en", fallback), messages.get("es", fallback))
                severity = str(report.value(result, SH.resultSeverity)).replace(str(SH), "sh:")
                node = places.get(str(report.value(result, SH.focusNode)), root)
                tag = node.tag or (
                    rule.removeprefix("auth:")[:3] if named.startswith(self._iris.base) else ""
                )
                level = _SEVERITIES.get(severity, "violation")
                component = str(report.value(result, SH.sourceConstraintComponent)).removeprefix(str(SH))
                found.add(
                    Breach(
                        document, Finding(rule, level, advice, tag, node.occurrence, (), named, "", component)
                    )
                )
            yield from sorted(found)


def _shown(value: Item) -> str:
    if isinstance(value, str):
        return value
    return " ".join(str(text) for name, texts in value.items() if name[:2] != "m:" for text in texts)
