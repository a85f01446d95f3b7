"""Adds verdicts up. Its size depends on the rules broken, not on how many findings there are."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from marc2rdf.conformance.verdict import SEVERITIES, Finding, Verdict
from marc2rdf.language import Text
from marc2rdf.pipeline import Outcome
from marc2rdf.reports.judging import Judged
from marc2rdf.vocab.elements import is_local
from marc2rdf.workers.pickling import pickled_as_arguments

EXAMPLES_PER_RULE = 200
REACHED = ("full", "minimal", "below")
_AGENCIES_TOLD_APART = 5000
_UNREADABLE = Text(
    "The record cannot be read. Export it again, or mend it.",
    "No se puede leer el registro. Expórtelo de nuevo o repárelo.",
)


class Entry(NamedTuple):
    """One record of the input, and what was found of it."""

    file: str
    position: int
    kind: str
    id: str
    judged: Judged


class Example(NamedTuple):
    file: str
    position: int
    id: str
    title: str
    values: tuple[str, ...]


@pickled_as_arguments
@dataclass(slots=True)
class RuleCount:
    rule: str
    severity: str
    kind: str
    advice: Text
    local: bool
    records: int = 0
    findings: int = 0
    examples: list[Example] = field(default_factory=list)


def unreadable(reason: Text | None) -> Judged:
    cause = reason or Text("", "")
    advice = Text(f"{_UNREADABLE.en} {cause.en}", f"{_UNREADABLE.es} {cause.es}")
    return Judged(Verdict(None, False, None, None, [Finding("unreadable", "violation", advice)], {}))


def entries(outcomes: Iterable[Outcome[Judged]]) -> Iterator[Entry]:
    for each in outcomes:
        if judged := unreadable(each.reason) if each.status == "rejected" else each.payload:
            yield Entry(each.file, each.position, each.kind, each.id, judged)


def totals_of(level: str, outcomes: Iterable[Outcome[Judged]]) -> "Tally":
    """With no examples, so that it is small."""
    tally = Tally(level)
    tally.examples_per_rule = 0
    for entry in entries(outcomes):
        tally.add(entry)
    return tally


class Tally:
    examples_per_rule = EXAMPLES_PER_RULE

    def __init__(self, level: str, waived: tuple[str, ...] = (), unjudged: tuple[str, ...] = ()) -> None:
        self.level, self.waived, self.unjudged = level, waived, unjudged
        self.files: dict[str, None] = {}
        self.records: Counter[str] = Counter()
        self.passed: Counter[str] = Counter()
        self.reached: Counter[str] = Counter()
        self.overstated = self.withheld = self.suppressed = 0
        self.signatures: Counter[frozenset[str]] = Counter()
        self.by_material: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.by_agency: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.tags: Counter[str] = Counter()
        self._rules: dict[tuple[str, str, str], RuleCount] = {}

    def add(self, entry: Entry) -> None:
        judged, verdict = entry.judged, entry.judged.verdict
        self.files[entry.file] = None
        self.withheld += judged.withheld
        if verdict is None:
            self.suppressed += 1
            return
        group = entry.kind if verdict.level or entry.kind == "authority" else "unreadable"
        self.records[group] += 1
        self.passed[group] += verdict.passed
        if verdict.level:
            reached = verdict.reached or "below"
            self.reached[reached] += 1
            self.overstated += bool(verdict.declared and verdict.broken[verdict.declared])
            self.signatures[verdict.broken[verdict.level]] += 1
            if judged.tags:
                self._add_profile(judged, reached)
        self._add_findings(entry, verdict.findings)

    def add_totals(self, other: "Tally") -> None:
        """All but the examples and the profile."""
        self.files |= other.files
        self.overstated += other.overstated
        self.withheld += other.withheld
        self.suppressed += other.suppressed
        self.records.update(other.records)
        self.passed.update(other.passed)
        self.reached.update(other.reached)
        self.signatures.update(other.signatures)
        for key, theirs in other._rules.items():
            if (count := self._rules.setdefault(key, theirs)) is not theirs:
                count.records += theirs.records
                count.findings += theirs.findings

    def _add_profile(self, judged: Judged, reached: str) -> None:
        self.tags.update(judged.tags)
        self.by_material[judged.material][reached] += 1
        if judged.agency in self.by_agency or len(self.by_agency) < _AGENCIES_TOLD_APART:
            self.by_agency[judged.agency][reached] += 1

    def _add_findings(self, entry: Entry, findings: list[Finding]) -> None:
        counted = set()
        for finding in findings:
            key = (finding.rule, finding.severity, entry.kind)
            count = self._rules.get(key)
            if count is None:
                advice = _UNREADABLE if finding.rule == "unreadable" else finding.advice
                local = is_local(finding.field)
                count = self._rules[key] = RuleCount(*key, advice, local)
            count.findings += 1
            if key not in counted:
                counted.add(key)
                count.records += 1
                if count.records <= self.examples_per_rule:
                    example = Example(
                        entry.file, entry.position, entry.id, entry.judged.title, finding.values
                    )
                    count.examples.append(example)

    def rules(self, severity: str | None = None) -> list[RuleCount]:
        """By severity, then by records affected."""
        chosen = [count for count in self._rules.values() if severity in (None, count.severity)]
        return sorted(
            chosen, key=lambda count: (SEVERITIES.index(count.severity), -count.records, count.rule)
        )

    def findings(self, severity: str, *, with_local: bool = True) -> int:
        return sum(count.findings for count in self.rules(severity) if with_local or not count.local)

    def fails(self, *, strict: bool) -> bool:
        return self.passed.total() < self.records.total() or (strict and bool(self.rules("warning")))
