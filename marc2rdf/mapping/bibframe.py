"""Runs the rules on a bibliographic record, pairing each field with its 880."""

from collections.abc import Iterator

from marc2rdf.iris import Iris
from marc2rdf.mapping import access_points, identifiers, notes, provision, titles  # noqa: F401 (they register rules)
from marc2rdf.mapping.coded import from_leader
from marc2rdf.mapping.description import Description
from marc2rdf.mapping.rules import INSTANCE, RULES, WORK, Heading, Link, Part, Statement, Value
from marc2rdf.mapping.triples import Writer
from marc2rdf.record import Field, Record


def describe_bibliographic(record: Record, iris: Iris) -> Description:
    subjects = {WORK: iris.work(record.id), INSTANCE: iris.instance(record.id)}
    writer = Writer(iris)
    writer.say(subjects[WORK], "hasInstance", Link(subjects[INSTANCE]))
    writer.say(subjects[INSTANCE], "instanceOf", Link(subjects[WORK]))
    said: dict[str, list[Statement]] = {WORK: [], INSTANCE: []}
    for each in statements(record):
        if each[2]:
            said[each[0]].append(each)
    for on, name, value in said[WORK] + said[INSTANCE]:
        writer.say(subjects[on], name, value)
    return writer.description()


def unmapped(record: Record) -> set[str]:
    """The tags of the data fields that no rule reads."""
    tags = {field.tag for field in record.fields if field.data is None and record.kind == "bibliographic"}
    return tags - RULES.keys() - {"040", "880"}


def statements(record: Record) -> Iterator[Statement]:
    yield from from_leader(record)
    twins: dict[tuple[str, str], list[Field]] = {}
    for field in record.get("880"):
        if link := field.link():
            twins.setdefault(link, []).append(Field(link[0], field.ind1, field.ind2, field.subfields))
    for field in record.fields:
        link = field.link() if twins else None
        others = twins.pop((field.tag, link[1]), []) if link and link[1] != "0" else []
        for rule in RULES.get(field.tag, ()):
            said = list(rule(field, record))
            for twin in others:
                said = _paired(said, list(rule(twin, record)))
            yield from said
    for alone in twins.values():
        for field in alone:
            for rule in RULES.get(field.tag, ()):
                yield from rule(field, record)


def _paired(statements: list[Statement], twins: list[Statement]) -> list[Statement]:
    if [each[:2] for each in statements] != [each[:2] for each in twins]:
        return statements + twins
    return [
        (on, name, _merged(value, twin[2])) for (on, name, value), twin in zip(statements, twins, strict=True)
    ]


def _merged(value: Value, twin: Value) -> Value:
    """One thing with its text in both scripts."""
    if isinstance(value, Heading) and isinstance(twin, Heading):
        labels = _merged(value.properties.get("label", value.label), twin.label)
        return value._replace(properties=value.properties | {"label": labels})
    if isinstance(value, Part) and isinstance(twin, Part):
        names = value.properties | twin.properties
        return Part(
            value.types,
            {name: _merged(value.properties.get(name), twin.properties.get(name)) for name in names},
        )
    both: list[Value] = []
    for each in (value, twin):
        both += each if isinstance(each, list) else [each]
    return both
