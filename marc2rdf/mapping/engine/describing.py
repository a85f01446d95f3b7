"""Runs the rules on a record, and writes their statements as its BIBFRAME layer."""

from collections.abc import Hashable
from functools import lru_cache

from marc2rdf.mapping.engine.authority import describe_authority
from marc2rdf.mapping.engine.rule import Rule, RuleSet, fields_with_leader
from marc2rdf.marc.record import Field, Record
from marc2rdf.rdf.description import Description
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.writer import Writer, Written

_CACHED_FIELDS = 25_000
_LONGEST_CACHED = 300
_SELDOM_REPEATED = frozenset(("005", "010", "020", "035", "086", "245", "505", "520", "776"))


def describe(record: Record, rules: RuleSet, iris: Iris) -> Description:
    """Return the BIBFRAME layer of a record that is tidied and public."""
    if record.kind == "authority":
        return describe_authority(record, rules, iris)
    writer, cache, by_tag = Writer(iris), _field_cache(rules, iris), rules.by_tag["bibliographic"]
    for field, twins in fields_with_leader(record):
        for rule in by_tag.get(field.tag, ()):
            key = None if twins else _cache_key(rule, field, record)
            if key and (written := cache.get(key)):
                writer.repeat(written)
                continue
            statements = rule.statements(field, twins, record)
            try:
                written = writer.write(statements)
            except (TypeError, ValueError, AttributeError) as error:
                raise rule.failure(error, field.tag) from error
            if key:
                cache.put(key, written)
    return writer.description(record.id)


class _FieldCache:
    """The triples of recent fields, since headings, codes and stock notes recur from record to record."""

    def __init__(self) -> None:
        self._recent: dict[Hashable, Written] = {}
        self._older: dict[Hashable, Written] = {}

    def get(self, key: Hashable) -> Written | None:
        if not (written := self._recent.get(key)) and (written := self._older.get(key)):
            self.put(key, written)
        return written

    def put(self, key: Hashable, written: Written) -> None:
        """Add an entry. When the cache is full, what was not used since it was last full is dropped."""
        self._recent[key] = written
        if len(self._recent) > _CACHED_FIELDS:
            self._recent, self._older = {}, self._recent


@lru_cache(maxsize=4)
def _field_cache(_rules: RuleSet, _iris: Iris) -> _FieldCache:
    return _FieldCache()


def _cache_key(rule: Rule, field: Field, record: Record) -> Hashable:
    """Return all that a rule's statements depend on, or None where they are not worth caching."""
    if rule.arguments:
        try:
            return rule, *rule.arguments(field, record)
        except Exception as error:
            raise rule.failure(error, field.tag) from error
    if rule.reads_record or field.tag in _SELDOM_REPEATED:
        return None
    # One flat string is quicker to hash, and to free, than the field's many small ones.
    text = field.data or "\x1f".join(map("".join, field.subfields))
    return f"{id(rule)} {field.tag}{field.ind1}{field.ind2}{text}" if len(text) < _LONGEST_CACHED else None
