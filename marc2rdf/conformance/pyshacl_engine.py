"""Finds which shapes a record breaks with pySHACL: a library's own, or ours to compare with."""

from collections.abc import Iterator

import pyshacl
from rdflib import RDF, RDFS, SH, BNode, Graph, Literal, URIRef
from rdflib.term import Node as Term

from marc2rdf.conformance.engine import ShapeResult, advice_of, severity_of, tag_of
from marc2rdf.conformance.verdict import Finding
from marc2rdf.i18n import Text
from marc2rdf.marc.record import Record
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.tag_layer import tag_layer
from marc2rdf.rdf.tag_nodes import Node, RecordNode, fragment

_UNMET = Text("It does not meet {constraint}.", "No cumple {constraint}.")
_UNMET_ON_PATH = Text("{path} does not meet {constraint}.", "{path} no cumple {constraint}.")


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
        written = shapes.objects(shape, SH.message)
        messages = {each.language: str(each) for each in written if isinstance(each, Literal)}
        component = str(report.value(result, SH.sourceConstraintComponent)).removeprefix(str(SH))
        value = report.value(result, SH.value)
        field = fields.get(str(report.value(result, SH.focusNode)))
        return Finding(
            rule,
            severity_of(str(report.value(result, SH.resultSeverity)).replace(str(SH), "sh:")),
            advice_of(messages, rule) if messages else self._plain_advice(shapes, shape, component),
            field.tag if field is not None else tag_of(rule) if named.startswith(base) else "",
            field.occurrence if field is not None else 0,
            values=(str(value),) if isinstance(value, Literal) and not messages else (),
            shape=named,
            component=component,
        )

    def _plain_advice(self, shapes: Graph, shape: Term | None, component: str) -> Text:
        """Return the advice of a shape that has no message. pySHACL's own would quote the record."""
        name = component.removesuffix("ConstraintComponent")
        constraint = f"sh:{name[:1].lower()}{name[1:]}"
        path = shapes.value(shape, SH.path)
        steps = list(shapes.items(path)) if path and (path, RDF.first, None) in shapes else [path]
        if not all(isinstance(step, URIRef) for step in steps):
            return _UNMET.format(constraint=constraint)
        return _UNMET_ON_PATH.format(path="/".join(map(self._short, steps)), constraint=constraint)

    def _short(self, iri: Term | None) -> str:
        """Return an IRI with its prefix, such as `bib:f541`."""
        namespace, slash, name = str(iri).rpartition("/")
        prefixes = {each: prefix for prefix, each in self._iris.prefixes().items()}
        return f"{prefixes[namespace + slash]}:{name}" if namespace + slash in prefixes else str(iri)
