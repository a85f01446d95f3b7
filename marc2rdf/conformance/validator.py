"""Turns the shapes that a record breaks into its verdict."""

from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

from marc2rdf.conformance.breach import Engine
from marc2rdf.conformance.compiled_engine import CompiledEngine
from marc2rdf.conformance.own_shapes import read_own_shapes
from marc2rdf.conformance.verdict import Finding, Level, Verdict
from marc2rdf.errors import ShapesError
from marc2rdf.iris import DEFAULT_BASE, Iris
from marc2rdf.language import Text
from marc2rdf.mapping.nodes import fragment
from marc2rdf.record import Field, Record
from marc2rdf.shapes import NAMES, turtle
from marc2rdf.vocab import elements

_LEVELS: tuple[Level, ...] = ("full", "minimal")
_LEVEL_TERMS = {"full": "FullLevel", "minimal": "MinimalLevel", None: "BelowMinimal"}
_UNKNOWN_RULE = Text(
    "There is no rule {rule!r} to waive.", "No existe la regla {rule!r} que se quiere dispensar."
)
_OWN_SHAPES = Text(
    "{path}: a library's own shapes run through pySHACL, which is slow.",
    "{path}: las formas propias se ejecutan con pySHACL, que es lento.",
)


class Validator:
    """It pickles small: each process builds its engines once."""

    def __init__(
        self,
        base: str = DEFAULT_BASE,
        waive: Iterable[str] = (),
        shapes: Iterable[Path] = (),
        engine: str = "compiled",
    ) -> None:
        self._iris, self._engine = Iris(base), engine
        self._own = tuple((str(path), read_own_shapes(path, self._iris)) for path in shapes)
        self.notices = [_OWN_SHAPES.format(path=path) for path, _ in self._own]
        self.waived = frozenset(map(self._rule_named, waive))

    @property
    def unjudged(self) -> list[str]:
        """What is mandatory if applicable, where no shape can tell whether it applies."""
        judged = turtle("applicable")
        applicable = (element.name for element in elements() if element.levels["full"] == "A")
        return [name for name in applicable if f'"{name}/applicable"' not in judged]

    def judge(self, record: Record, level: str = "full") -> Verdict:
        """The record is a tidied one."""
        declared: Level = "full" if record.leader[17] in " 1IL" else "minimal"
        target: Level = declared if level == "declared" else "minimal" if level == "minimal" else "full"
        findings = []
        broken: dict[Level, set[str]] = {"full": set(), "minimal": set()}
        for engine in _engines(self._iris, self._engine, self._own):
            for document, finding in engine.breaches(record):
                if finding.rule in self.waived:
                    finding = finding._replace(severity="warning")
                for each in _LEVELS:
                    if document == each or document not in _LEVELS:
                        if finding.severity == "violation":
                            broken[each].add(finding.rule)
                        if each == target:
                            findings.append(finding)
        findings += [
            Finding(
                each.rule,
                "info" if each.rule == "source/unused" else "warning",
                each.text,
                each.tag,
                0,
                each.values,
            )
            for each in record.repairs
        ]
        rules = {each: _shared(frozenset(names)) for each, names in broken.items()}
        if record.kind == "authority":
            return Verdict(None, not rules[target], None, None, findings, rules)
        reached = next((each for each in _LEVELS if not rules[each]), None)
        return Verdict(target, not rules[target], reached, declared, findings, rules)

    def focus(self, record: Record, finding: Finding) -> str:
        return self._iris.record(record.id, record.kind) + fragment(finding.field, finding.occurrence)

    def conformance_triples(self, record: Record, verdict: Verdict) -> str:
        """The level reached and the shapes broken, for a catalogue's graph."""
        start = f"<{self._iris.record(record.id, record.kind)}> <{self._iris.namespace('m')}"
        shapes = {each.shape for each in verdict.findings if each.severity == "violation"}
        lines = [f"{start}breaks> <{shape}> .\n" for shape in sorted(shapes) if shape.startswith("http")]
        if verdict.level:
            lines.append(f"{start}level> <{self._iris.namespace('m')}{_LEVEL_TERMS[verdict.reached]}> .\n")
        return "".join(lines)

    def _rules(self) -> set[str]:
        return {shape.finding.rule for shape in _compiled(self._iris).shapes}

    def _rule_named(self, given: str) -> str:
        for rule in self._rules():
            if given in (rule, rule.replace("$", "")):
                return rule
        raise ShapesError(_UNKNOWN_RULE.format(rule=given))


def public_findings(findings: Iterable[Finding], whole: Record, public: Record) -> list[Finding]:
    """The findings, less those on a withheld field; none quotes a field that lost anything."""
    if public is whole:
        return list(findings)
    shown = set(map(id, public.fields))
    touched = {field.tag for field in whole.fields if id(field) not in shown}
    kept = []
    for finding in findings:
        if finding.field not in touched and not whole.source_fields:
            kept.append(finding)
            continue
        before, after = whole.get(finding.field), public.get(finding.field)
        if whole.source_fields:
            before, after = before + _source_fields(whole, finding), after + _source_fields(public, finding)
        if before == after:
            kept.append(finding)
        elif after:
            kept.append(
                finding._replace(values=(), occurrence=finding.occurrence * (len(before) == len(after)))
            )
    return kept


@lru_cache(maxsize=4096)
def _shared(rules: frozenset[str]) -> frozenset[str]:
    """One object for equal sets, so that a batch pickles it once."""
    return rules


def _source_fields(record: Record, finding: Finding) -> list[Field]:
    tag = finding.field.rpartition(":")[2].partition("/")[0]
    return [field for field in record.source_fields if field.tag.partition("/")[0] == tag]


@cache
def _compiled(iris: Iris) -> CompiledEngine:
    return CompiledEngine({name: turtle(name, iris.base) for name in NAMES}, iris)


@cache
def _engines(iris: Iris, engine: str, own: tuple[tuple[str, str], ...]) -> list[Engine]:
    if engine != "pyshacl" and not own:
        return [_compiled(iris)]
    from marc2rdf.conformance.pyshacl_engine import PyshaclEngine  # Slow to import.

    if engine == "pyshacl":
        return [PyshaclEngine({name: turtle(name, iris.base) for name in NAMES} | dict(own), iris)]
    return [_compiled(iris), PyshaclEngine(dict(own), iris)]
