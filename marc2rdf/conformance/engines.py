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
from marc2rdf.mapping.tag_layer import TYPE, Node, Signature, fragment, nodes, tag_layer
from marc2rdf.record import Field, Record

_REMEMBERED = 50_000
_CODE_LENGTH = 6
# A record's classes, a property, how many values it has, and the first if that is text.
_Occurrences = tuple[tuple[str, ...], str, int, str]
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
            field=_tag_of(rule),
            shape=text_of(term),
            path=iris.namespace(prefix) + name if prefix in LOCAL_PREFIXES else "",
        )

    @cached_property
    def conforms(self) -> Test:
        return compile_shape(self._graph, self._term)

    @cached_property
    def is_structural(self) -> bool:
        """Whether a field's signature settles it: it reads indicators and counts, but no other text."""
        about = self._graph.subjects[self._term]
        path = text_of(next(iter(about.get("sh:path", ())), ""))
        counts = {"MinCountConstraintComponent", "MaxCountConstraintComponent", "ClosedConstraintComponent"}
        is_own = not path.startswith("_:") or bool(self._graph.get(path, "sh:alternativePath"))
        return path in ("m:ind1", "m:ind2") or (
            is_own and all(name in counts for name, _ in self._constraints)
        )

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
        rule, severity, advice, field, _, _, shape, path, _ = self.finding
        constraints = self._constraints
        component = (
            constraints[0][0]
            if len(constraints) == 1
            else next(name for name, check in constraints if not check(found))
        )
        finding = Finding(
            rule, severity, advice, node.tag or field, node.occurrence, values, shape, path, component
        )
        return Breach(self.document, finding)


class CompiledEngine:
    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        # By target; then by the property without which the shape cannot be broken, or "".
        self._index: defaultdict[str, defaultdict[str, list[Shape]]] = defaultdict(lambda: defaultdict(list))
        self.shapes = []
        self._merged: dict[tuple[str, ...], tuple[list[Shape], dict[str, list[Shape]]]] = {}
        self._known: dict[_Occurrences, list[Breach]] = {}
        self._settled: set[Signature] = set()
        # The fields whose subfields a shape of the whole record reaches, by a sequence path.
        self._looked_into: set[Term] = set()
        for document, turtle in documents.items():
            graph = ShapeGraph(turtle, iris)
            for term, about in list(graph.subjects.items()):
                for steps in about.get("sh:path", ()):
                    self._looked_into.update(graph.get(steps, "rdf:first"))
                if "sh:severity" not in about:
                    continue
                self.shapes.append(shape := Shape(graph, term, document, iris))
                path = text_of(next(iter(graph.get(term, "sh:path")), ""))
                always = path.startswith("_:") or "sh:minCount" in about or "sh:hasValue" in about
                for target in graph.get(term, "sh:targetClass") + graph.get(term, "sh:targetObjectsOf"):
                    self._index[text_of(target)]["" if always else path].append(shape)
                for target in graph.get(term, "sh:targetSubjectsOf"):
                    self._index[""][text_of(target)].append(shape)

    def breaches(self, record: Record) -> list[Breach]:
        root = nodes(record, self._settled)
        classes = tuple(map(str, root[TYPE]))
        always, by_property = self._for_classes(classes)
        found = [shape.breach(root) for shape in always if not shape.conforms(root)]
        for name, values in root.items():
            if name in by_property:
                # These shapes read this property alone, so a code, or a number of fields, settles them.
                key = (classes, name, len(values), values[0] if type(values[0]) is str else "")
                known = self._known.get(key)
                found += self._check_property(root, by_property[name], key) if known is None else known
            for node in values:
                if type(node) is Node:
                    found += self._check_field(name, node)
        root.clear()  # Fields point back to it; this frees them without waiting for the cycle collector.
        return found

    def _check_property(self, root: Node, shapes: list[Shape], key: _Occurrences) -> list[Breach]:
        found = [shape.breach(root) for shape in shapes if not shape.conforms(root)]
        _, _, count, text = key
        # An info finding quotes no field, so it too is the same for every record with this key.
        is_settled = (
            (count == 1 and len(text) <= _CODE_LENGTH)
            if text
            else all(each.finding.severity == "info" for each in found)
        )
        if is_settled and len(self._known) < _REMEMBERED:
            self._known[key] = found
        return found

    def _check_field(self, name: str, node: Node) -> list[Breach]:
        shapes = self._candidates(name, node) + self._candidates("", node)
        found = [shape.breach(node) for shape in shapes if not shape.conforms(node)]
        # Most fields are like one seen before. If no shape reads their text, they conform as it did.
        if (
            node.signature
            and not found
            and len(self._settled) < _REMEMBERED
            and name not in self._looked_into
            and all(shape.is_structural for shape in shapes)
        ):
            self._settled.add(node.signature)
        return found

    def _for_classes(self, classes: tuple[str, ...]) -> tuple[list[Shape], dict[str, list[Shape]]]:
        if classes not in self._merged:
            merged: dict[str, list[Shape]] = {}
            for target in classes:
                for name, shapes in self._index.get(target, {}).items():
                    merged.setdefault(name, []).extend(shapes)
            self._merged[classes] = (merged.pop("", []), merged)
        return self._merged[classes]

    def _candidates(self, target: str, node: Node) -> list[Shape]:
        shapes: dict[str, list[Shape]] = self._index.get(target) or {}
        return [shape for name in ("", *node) if name in shapes for shape in shapes[name]]


class PyshaclEngine:
    """Slow, but covers all of SHACL Core."""

    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        import rdflib

        self._iris = iris
        self._graphs = {
            name: rdflib.Graph().parse(data=turtle, format="turtle", publicID=iris.base)
            for name, turtle in documents.items()
        }

    def breaches(self, record: Record) -> Iterator[Breach]:
        import pyshacl
        from rdflib import RDFS, SH, BNode, Graph, Literal

        data = Graph().parse(data=tag_layer(record, self._iris), format="nt")
        iri = self._iris.record(record.id, record.kind)
        root = nodes(record)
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
                tag = node.tag or (_tag_of(rule) if named.startswith(self._iris.base) else "")
                level = _SEVERITIES.get(severity, "violation")
                component = str(report.value(result, SH.sourceConstraintComponent)).removeprefix(str(SH))
                found.add(
                    Breach(
                        document, Finding(rule, level, advice, tag, node.occurrence, (), named, "", component)
                    )
                )
            yield from sorted(found)


def _tag_of(rule: str) -> str:
    return rule.partition("/")[0] if rule.startswith("cepal:") else rule.removeprefix("auth:")[:3]


def _shown(value: Item) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Field):
        codes = dict.fromkeys(code for code, _ in value.subfields)
        texts = [text for code in codes for text in dict.fromkeys(value.values(code))]
    else:
        texts = [str(text) for name, each in value.items() if name[:2] != "m:" for text in each]
    return " ".join(texts)
