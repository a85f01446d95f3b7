"""Finds which shapes a record breaks with pySHACL: a library's own, or ours to compare with."""

from collections.abc import Iterator

import pyshacl
from rdflib import RDFS, SH, BNode, Graph, Literal
from rdflib.term import Node as Term

from marc2rdf.conformance.engine import ShapeResult, advice_of, severity_of, tag_of
from marc2rdf.conformance.verdict import Finding
from marc2rdf.marc.record import Record
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.tag_layer import tag_layer
from marc2rdf.rdf.tag_nodes import Node, RecordNode, fragment


class PyshaclEngine:
    """An engine that runs pySHACL. It is slow, but covers all of SHACL Core."""

    def __init__(self, documents: dict[str, str], iris: Iris) -> None:
        self._iris = iris
        self._graphs = {
            name: Graph().parse(data=turtle, format="turtle", publicID=iris.base)
            for name, turtle in documents.items()
        }

    def validate(self, record: Record) -> Iterator[ShapeResult]:
        data, fields = Graph().parse(data=tag_layer(record, self._iris), format="nt"), self._fields(record)
        for document, shapes in self._graphs.items():
            _, report, _ = pyshacl.validate(data, shacl_graph=shapes)
            results = report.objects(None, SH.result)
            findings = {self._finding(document, report, result, fields) for result in results}
            yield from (ShapeResult(document, finding) for finding in sorted(findings))

    def _fields(self, record: Record) -> dict[str, Node]:
        """Return the nodes of a record's fields, by their IRIs."""
        iri, root = self._iris.record(record.id, record.kind), RecordNode(record)
        root.add_source_fields()
        children = [each for values in root.values() for each in values if isinstance(each, Node)]
        children += [root.field_node(*each) for each in root.data_fields]
        return {iri + fragment(each.tag, each.occurrence): each for each in children}

    def _finding(self, document: str, report: Graph, result: Term, fields: dict[str, Node]) -> Finding:
        shapes, base, shape = self._graphs[document], self._iris.base, report.value(result, SH.sourceShape)
        owner = shapes.value(None, SH.property, shape) if isinstance(shape, BNode) else shape
        named = str(owner) if owner and not isinstance(owner, BNode) else document
        label = shapes.value(shape, RDFS.label) or shapes.value(shape, SH.name) or named
        rule = str(label).removeprefix(base)
        written = list(shapes.objects(shape, SH.message)) or list(report.objects(result, SH.resultMessage))
        messages = {each.language: str(each) for each in written if isinstance(each, Literal)}
        field = fields.get(str(report.value(result, SH.focusNode)))
        return Finding(
            rule,
            severity_of(str(report.value(result, SH.resultSeverity)).replace(str(SH), "sh:")),
            advice_of(messages, rule),
            field.tag if field is not None else tag_of(rule) if named.startswith(base) else "",
            field.occurrence if field is not None else 0,
            shape=named,
            component=str(report.value(result, SH.sourceConstraintComponent)).removeprefix(str(SH)),
        )
