"""A record laid out for a page: each field with its labels and the findings that concern it."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import NamedTuple

from marc2rdf.conformance.verdict import SEVERITIES, Finding
from marc2rdf.formats.registry import SOURCE_FORMATS
from marc2rdf.formats.vocabulary import elements, find
from marc2rdf.marc.record import MATERIALS, Field, Record
from marc2rdf.rdf.tag_nodes import fragment
from marc2rdf.vocab import Element
from marc2rdf.web.labels import code_label, field_label, translate

_SUBFIELD_IN_RULE = re.compile(r"\$(\S)")
_POSITION_IN_RULE = re.compile(r"/([0-9]{2})(?:-([0-9]{2}))?(?:/|\Z)")
_CODE_LISTS = {"008/15-17": "countries", "008/35-37": "languages"}


class Position(NamedTuple):
    """A position of the leader or of a control field, with its code and what that means."""

    element: Element
    value: str
    meaning: str


@dataclass
class Line:
    """A field as it is shown.

    `anchor` is the fragment of its IRI; `prefix` names the vocabulary of its tag.
    """

    content: Field
    prefix: str
    anchor: str
    positions: list[Position] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    is_missing: bool = False

    @property
    def is_source(self) -> bool:
        return self.prefix in SOURCE_FORMATS

    @property
    def label(self) -> str:
        return field_label(self.prefix, self.content.tag)

    def subfields(self) -> list[tuple[str, str, str, bool]]:
        """Return each code and value, with the subfield's name and whether a finding is about it."""
        faulty = {found[1] for each in self.findings if (found := _SUBFIELD_IN_RULE.search(each.rule))}
        rows = []
        for code, text in self.content.subfields:
            element = find(f"{self.content.tag}${code}", self.prefix)
            rows.append((code, text, translate(element and element.label), code in faulty))
        return rows

    def runs(self) -> list[tuple[str, bool]]:
        """Return a control field's text, cut where a finding is about some of its positions."""
        spans = filter(None, (_POSITION_IN_RULE.search(each.rule) for each in self.findings))
        faulty = {at for span in spans for at in range(int(span[1]), int(span[2] or span[1]) + 1)}
        data = self.content.data or ""
        shown = enumerate(data.replace(" ", "#") if self.positions else data)
        runs = groupby(shown, key=lambda pair: pair[0] in faulty)
        return [("".join(char for _, char in run), is_faulty) for is_faulty, run in runs]


class Display(NamedTuple):
    """A record as it is shown.

    `source` has the fields that a crosswalked record came with, and `general` the findings that concern no
    field.
    """

    lines: list[Line]
    source: list[Line]
    general: list[Finding]

    def counts(self) -> Counter[str]:
        placed = (finding for line in self.lines + self.source for finding in line.findings)
        return Counter(finding.severity for finding in (*self.general, *placed))


def display(record: Record, findings: Iterable[Finding]) -> Display:
    """Return a record's lines, with each finding on the line that it concerns."""
    prefix = "auth" if record.kind == "authority" else "bib"
    lines = _lines([Field("LDR", data=record.leader), *record.fields], prefix)
    for line in lines:
        line.positions = _positions(record, line)
    shown = Display(lines, _lines(record.source_fields, record.source_format), [])
    for finding in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        place = _line_of(finding, shown) or _missing_line(finding, lines, prefix)
        # That a withheld source field went unused is nothing that a reader can act on.
        if place or finding.rule != "source/unused":
            (place.findings if place else shown.general).append(finding)
    return shown


def _lines(fields: list[Field], prefix: str) -> list[Line]:
    seen: Counter[str] = Counter()
    lines = []
    for each in fields:
        tag = each.tag.partition("/")[0]
        seen[tag] += 1
        anchor = fragment(tag, seen[tag]).removeprefix("#")
        # A source field that is only text has no IRI, and its number may be a MARC tag too.
        is_source_text = prefix in SOURCE_FORMATS and each.data is not None
        lines.append(Line(each, prefix, f"{prefix}-{anchor}" if is_source_text else anchor))
    return lines


def _line_of(finding: Finding, shown: Display) -> Line | None:
    """Return the line that a finding concerns, if the record has it."""
    is_source = finding.rule.startswith("source/") or finding.rule.partition(":")[0] in SOURCE_FORMATS
    tag = finding.field.rpartition(":")[2].partition("/")[0]
    candidates = shown.source if is_source else shown.lines
    lines = [each for each in candidates if each.content.tag.partition("/")[0] == tag]
    if finding.occurrence:
        return next(iter(lines[finding.occurrence - 1 :]), None)
    # The same finding made twice is about two occurrences.
    lines = [each for each in lines if finding not in each.findings] or lines
    # A rule on a position, such as 007/c/05, is about the occurrence that has that position.
    fitting = (
        each for each in lines if any(finding.rule.startswith(p.element.name) for p in each.positions[1:])
    )
    return next(fitting, next(iter(lines), None))


def _missing_line(finding: Finding, lines: list[Line], prefix: str) -> Line | None:
    """Insert a line where a finding's absent field should be, and return it."""
    tag = finding.field
    if finding.rule.startswith("source/") or not find(tag, prefix) or finding.occurrence:
        return None
    later = (index for index, line in enumerate(lines) if index and line.content.tag > tag)
    lines.insert(next(later, len(lines)), line := Line(Field(tag), prefix, tag, is_missing=True))
    return line


def _positions(record: Record, line: Line) -> list[Position]:
    tag, data = line.content.tag, line.content.data
    if not data or (tag == "008" and record.coded != data.ljust(40)[:40]):
        return []
    groups = {"006": "continuing" if data[0] == "s" else MATERIALS.get(data[0]), "007": data[0]}
    found = _elements(line.prefix, tag, groups.get(tag, record.material) or "")
    return [
        Position(each, data[each.span], _meaning(each, data[each.span])) for each in found if data[each.span]
    ]


@cache
def _elements(prefix: str, tag: str, group: str) -> list[Element]:
    found = (each for each in elements(prefix) if each.tag == tag and each.material in ("", group))
    return sorted((each for each in found if each.is_position), key=lambda each: each.span.start)


def _meaning(element: Element, value: str) -> str:
    if element.schema == "bib" and element.name in _CODE_LISTS:
        name = code_label(_CODE_LISTS[element.name], value.strip())
        return name if name != value.strip() else ""
    meanings, code = element.values.get("", {}), value.replace(" ", "#")
    codes = [code] if code in meanings else dict.fromkeys(code.rstrip("#") or "#")
    return "; ".join(translate(meanings[each]) for each in codes if each in meanings)
