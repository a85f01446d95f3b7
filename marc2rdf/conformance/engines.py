"""Two ways to find which shapes a record breaks: compiled checks, and pySHACL."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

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
from marc2rdf.conformance.verdict import Finding, Severity
from marc2rdf.iris import LOCAL_PREFIXES, Iris
from marc2rdf.language import Text
from marc2rdf.mapping.nodes import TYPE, Node, RecordNode, fragment, term
from marc2rdf.mapping.tag_layer import tag_layer
from marc2rdf.record import Field, Record

_REMEMBERED = 50_000
_CODE_LENGTH = 6
_CODE = itemgetter(0)
# A property, how many values it has, and the first if that is text.
_Occurrences = tuple[str, int, str]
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


class _RecordShapes(NamedTuple):
    """Those that target some classes of record, and what they found in the properties met so far."""

    always: list[Shape]
    by_property: dict[str, list[Shape]]
    known: dict[_Occurrences, list[Breach]]


class CompiledEngine:
    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        # By target; then by the property without which the shape cannot be broken, or "".
        self._index: defaultdict[str, defaultdict[str, list[Shape]]] = defaultdict(lambda: defaultdict(list))
        self.shapes = []
        self._merged: dict[tuple[str, ...], _RecordShapes] = {}
        # By a field's tag, indicators and codes: its property, and the shapes that those do not settle.
        self._plans: dict[tuple[str, ...], tuple[str, list[Shape]]] = {}
        # The fields whose subfields a shape of the whole record reaches, by a sequence path.
        self._looked_into: set[Term] = set()
        for document, turtle in documents.items():
            graph = ShapeGraph(turtle, iris)
            for subject, about in list(graph.subjects.items()):
                for steps in about.get("sh:path", ()):
                    self._looked_into.update(graph.get(steps, "rdf:first"))
                if "sh:severity" not in about:
                    continue
                self.shapes.append(shape := Shape(graph, subject, document, iris))
                path = text_of(next(iter(about.get("sh:path", ())), ""))
                always = path.startswith("_:") or "sh:minCount" in about or "sh:hasValue" in about
                for target in graph.get(subject, "sh:targetClass") + graph.get(subject, "sh:targetObjectsOf"):
                    self._index[text_of(target)]["" if always else path].append(shape)
                for target in graph.get(subject, "sh:targetSubjectsOf"):
                    self._index[""][text_of(target)].append(shape)

    def breaches(self, record: Record) -> list[Breach]:
        root = RecordNode(record)
        in_fields = self._add_fields(root)
        root.add_source_fields()
        always, by_property, known = self._for_classes(tuple(map(str, root[TYPE])))
        found = [shape.breach(root) for shape in always if not shape.conforms(root)]
        for name, values in root.items():
            if name in by_property:
                # These shapes read this property alone, so a code, or a number of fields, settles them.
                key = (name, len(values), values[0] if type(values[0]) is str else "")
                if (breaches := known.get(key)) is None:
                    breaches = [
                        shape.breach(root) for shape in by_property[name] if not shape.accepts(values)
                    ]
                    if _is_settled(key, breaches) and len(known) < _REMEMBERED:
                        known[key] = breaches
                found += breaches
            if name in in_fields:
                for node, shapes in in_fields[name]:
                    found += [shape.breach(node) for shape in shapes if not shape.conforms(node)]
            elif record.source_fields:
                for node in (each for each in values if isinstance(each, Node)):
                    found += [
                        shape.breach(node)
                        for shape in self._shapes_of(name, node)
                        if not shape.conforms(node)
                    ]
        root.clear()  # Fields point back to it; this frees them without waiting for the cycle collector.
        return found

    def _add_fields(self, root: RecordNode) -> dict[str, list[tuple[Node, list[Shape]]]]:
        """Gives, by property, the fields that still have to be checked, and against which shapes."""
        unchecked: dict[str, list[tuple[Node, list[Shape]]]] = {}
        prefix, plans = root.prefix, self._plans
        for field, occurrence in root.data_fields:
            signature = (prefix, field.tag, field.ind1, field.ind2, *map(_CODE, field.subfields))
            name, shapes = plans.get(signature) or (term(prefix, field.tag), None)
            value: Field | Node = field
            if shapes != [] or name in self._looked_into:
                value = node = root.field_node(field, occurrence)
                if shapes is None or not node.is_plain:
                    shapes = self._shapes_of(name, node)
                    if node.is_plain and len(plans) < _REMEMBERED:
                        # Whatever has these indicators and codes will meet the same structural shapes.
                        shapes = [each for each in shapes if not (each.is_structural and each.conforms(node))]
                        plans[signature] = name, shapes
                unchecked.setdefault(name, []).append((node, shapes))
            if name in root:
                root[name].append(value)
            else:
                root[name] = [value]
        return unchecked

    def _for_classes(self, classes: tuple[str, ...]) -> _RecordShapes:
        if classes not in self._merged:
            merged: dict[str, list[Shape]] = {}
            for target in classes:
                for name, shapes in self._index.get(target, {}).items():
                    merged.setdefault(name, []).extend(shapes)
            self._merged[classes] = _RecordShapes(merged.pop("", []), merged, {})
        return self._merged[classes]

    def _shapes_of(self, name: str, node: Node) -> list[Shape]:
        return self._candidates(name, node) + self._candidates("", node)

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
        iri, root = self._iris.record(record.id, record.kind), RecordNode(record)
        root.add_source_fields()
        children = [each for values in root.values() for each in values if isinstance(each, Node)]
        children += [root.field_node(*each) for each in root.data_fields]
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


def _is_settled(key: _Occurrences, found: list[Breach]) -> bool:
    """Whether it is worth remembering, and the same for every record. An info finding quotes no field."""
    _, count, text = key
    if text:
        return count == 1 and len(text) <= _CODE_LENGTH
    return all(each.finding.severity == "info" for each in found)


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
