"""Everything that a catalogue makes of one record alone. It runs in the workers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from marc2rdf import mapping
from marc2rdf.catalog.results import Card
from marc2rdf.catalog.words import with_isbn13
from marc2rdf.conformance import Validator, public_findings
from marc2rdf.conformance.verdict import Verdict
from marc2rdf.iris import Iris
from marc2rdf.language import Text
from marc2rdf.mapping.description import Description
from marc2rdf.mapping.summary import summarize
from marc2rdf.mapping.tag_layer import tag_layer
from marc2rdf.privacy import Privacy
from marc2rdf.record import Record
from marc2rdf.settings import Settings

Facet = tuple[str, str | int]
_Item = TypeVar("_Item")
_TITLE_TAGS = frozenset(("130", "210", "222", "240", "242", "245", "246", "247", "740"))
_UNSEARCHED_TAGS = frozenset(("040", "041", "042", "043", "336", "337", "338", "856"))


class Derived(NamedTuple):
    """`facets` can be searched by; `counted` are only added up, as are the `elements` that it has."""

    card: Card
    filing_title: str
    description: Description
    tag_triples: bytes
    facets: list[Facet]
    counted: list[Facet]
    elements: set[str]
    advice: dict[str, Text]
    titles: str
    words: str
    prefix: str


@dataclass(frozen=True)
class Derivation:
    iris: Iris
    privacy: Privacy
    validator: Validator

    @classmethod
    def of(cls, settings: Settings, folder: Path) -> "Derivation":
        validator = Validator(settings.base, settings.waive, [folder / name for name in settings.shapes])
        return cls(Iris(settings.base), Privacy(settings.withhold, settings.publish), validator)

    def public(self, as_read: Record, level: str = "full") -> tuple[Record, Verdict] | None:
        """The whole record is judged; what is given back is public. None if it is suppressed."""
        whole = as_read.tidied()
        record = self.privacy.public(whole).record
        return (record, self.verdict(whole, record, level)) if record else None

    def verdict(self, whole: Record, shown: Record, level: str = "full") -> Verdict:
        verdict = self.validator.judge(whole, level)
        verdict.findings = public_findings(verdict.findings, whole, shown)
        return verdict

    def tag_triples(self, record: Record, description: Description, verdict: Verdict) -> bytes:
        """The tag layer, with the record's conformance."""
        entity = description.authority.entity if description.authority else None
        triples = tag_layer(record, self.iris, entity and self.iris.entity(entity.kind, entity.key))
        return triples + self.validator.conformance_triples(record, verdict).encode()

    def __call__(self, as_read: Record) -> Derived | None:
        return self.each([as_read])[0]

    def each(self, records: Iterable[Record]) -> list[Derived | None]:
        """One step for all, then the next: the processor's caches make that a tenth quicker."""
        judged = [self.public(record) for record in records]
        described = [pair and (*pair, mapping.describe(pair[0], self.iris)) for pair in _emptying(judged)]
        return [each and self._derived(*each) for each in _emptying(described)]

    def _derived(self, record: Record, verdict: Verdict, description: Description) -> Derived:
        tag_triples = self.tag_triples(record, description, verdict)
        entity = description.authority.entity if description.authority else None
        summary = summarize(record)
        level = (verdict.reached or "below") if verdict.level else ""
        card = Card(
            record.id,
            record.kind,
            entity.label if entity else summary.title,
            summary.responsibility,
            summary.publication,
            summary.year,
            record.material or "",
            summary.languages,
            level,
        )
        searched = [field for field in record.fields if field.tag not in _UNSEARCHED_TAGS]
        return Derived(
            card,
            summary.filing_title,
            description,
            tag_triples,
            _facets(card, verdict),
            _counted(record, verdict),
            {*record.tags(), *[f"{each.tag}${code}" for each in record.fields for code, _ in each.subfields]},
            {finding.rule: finding.advice for finding in verdict.findings},
            " ".join(text for field in searched if field.tag in _TITLE_TAGS for text in field.values("abnp")),
            " ".join(
                [
                    with_isbn13(text) if field.tag == "020" else text
                    for field in searched
                    for code, text in field.subfields
                    if code > "9"
                ]
            ),
            record.id_prefix,
        )


def _emptying(items: list[_Item]) -> Iterator[_Item]:
    """So that each is freed while it is still in the processor's cache."""
    items.reverse()
    while items:
        yield items.pop()


def _facets(card: Card, verdict: Verdict) -> list[Facet]:
    facets: list[Facet] = [("kind", card.kind)]
    if verdict.level:
        facets += [("level", card.level), *(("language", each) for each in card.languages)]
        facets += [("material", card.material)] if card.material else []
        facets += [("decade", card.year // 10 * 10)] if card.year else []
    found = frozenset([(finding.severity, finding.rule) for finding in verdict.findings])
    return facets + _rule_facets(card.kind, found, tuple(_broken(verdict).items()))


@lru_cache(maxsize=4096)
def _rule_facets(
    kind: str, found: frozenset[tuple[str, str]], broken_at: tuple[tuple[str, frozenset[str]], ...]
) -> list[Facet]:
    shown = {rule for _, rule in found}
    others = {(severity, rule) for severity, rule in found if severity != "violation"}
    return [
        (f"rule {level}", f"{kind} {severity} {rule}")
        for level, broken in broken_at
        for severity, rule in sorted(others | {("violation", rule) for rule in broken & shown})
    ]


def _broken(verdict: Verdict) -> dict[str, frozenset[str]]:
    broken = verdict.broken
    return {
        "full": broken["full"],
        "minimal": broken["minimal"],
        "declared": broken[verdict.declared or "full"],
    }


def _counted(record: Record, verdict: Verdict) -> list[Facet]:
    source_tags = {field.tag.partition("/")[0] for field in record.source_fields}
    counted: list[Facet] = [(f"tags {record.source_format}", tag) for tag in source_tags]
    if verdict.level:
        return counted + [
            (f"signature {level}", "\n".join(sorted(rules))) for level, rules in _broken(verdict).items()
        ]
    return [*counted, ("authorities passed", verdict.passed)]
