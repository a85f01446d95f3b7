"""A MARC record laid out for a page: each field with its label and the findings that concern it."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from marc2rdf.conformance.verdict import Finding
from marc2rdf.mapping.tag_layer import fragment
from marc2rdf.record import Field, Record
from marc2rdf.reports.tally import SEVERITIES
from marc2rdf.web.labels import field_label


class Line(NamedTuple):
    """`anchor` is the fragment of the field's IRI; `prefix` names the vocabulary of its tag."""

    field: Field
    label: str
    anchor: str
    prefix: str
    findings: list[Finding]


def display(record: Record, findings: Iterable[Finding]) -> tuple[list[Line], list[Finding]]:
    """The lines, and the findings that have no field to stand on, such as a missing one."""
    prefix = "auth" if record.kind == "authority" else "bib"
    seen: Counter[str] = Counter()
    lines: dict[tuple[str, int], Line] = {}
    for field in (Field("LDR", data=record.leader), *record.fields):
        seen[field.tag] += 1
        anchor = fragment(field.tag, seen[field.tag]).removeprefix("#")
        lines[field.tag, seen[field.tag]] = Line(field, field_label(prefix, field.tag), anchor, prefix, [])
    general: list[Finding] = []
    for finding in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        line = lines.get((finding.field[:3], finding.occurrence or 1))
        (line.findings if line else general).append(finding)
    return list(lines.values()), general
