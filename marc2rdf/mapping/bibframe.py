"""Runs the rules on a record, and gathers what they say."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import itemgetter

from marc2rdf.iris import Iris
from marc2rdf.mapping import bibliographic  # noqa: F401 (its modules register the rules)
from marc2rdf.mapping.description import Citation, Description, Entity
from marc2rdf.mapping.pairing import paired, with_twins
from marc2rdf.mapping.rules import RULES, Rule
from marc2rdf.mapping.triples import Mention, Writer
from marc2rdf.mapping.values import BASE, INSTANCE, WORK, Statement
from marc2rdf.record import Field, Record

_REMEMBERED_FIELDS = 25_000
_LONGEST_REMEMBERED = 300
_NEVER_THE_SAME = frozenset(("005", "010", "020", "035", "086", "245", "505", "520", "776"))
_Said = tuple[list[bytes], list[Mention]]
_SUBJECT: Callable[[bytes], bytes] = itemgetter(slice(3))
_RULES = RULES["bibliographic"]


class _Memory:
    """What fields said, since headings, codes and stock notes recur. What no longer recurs is forgotten."""

    def __init__(self) -> None:
        self.recent: dict[object, _Said] = {}
        self.older: dict[object, _Said] = {}


def statements(record: Record) -> Iterator[Statement]:
    for field, twins in [(_leader(record), []), *with_twins(record)]:
        for rule in RULES[record.kind].get(field.tag, ()):
            yield from said_by(rule, field, twins, record)


def said_by(rule: Rule, field: Field, twins: Sequence[Field], record: Record) -> list[Statement]:
    said = list(rule.run(field, record))
    for twin in twins:
        said = paired(said, list(rule.run(twin, record)))
    return said


def describe_bibliographic(record: Record, iris: Iris) -> Description:
    writer, memory = Writer(iris.base), _memory(iris)
    recent, older = memory.recent, memory.older
    chunks, mentioned, write = writer.chunks, writer.mentioned, writer.write
    for field, twins in [(_leader(record), ()), *with_twins(record)]:
        tag = field.tag
        for rule in _RULES.get(tag, ()):
            key: object
            if twins:
                write(said_by(rule, field, twins, record))
                continue
            if rule.given:
                key = (rule, *(arguments := rule.given(field, record)))
            elif rule.reads_record or tag in _NEVER_THE_SAME:
                write(rule.say(field, record) if rule.reads_record else rule.say(field))
                continue
            else:
                # One flat string is quicker to find again, and to forget, than the field's many small ones.
                text = field.data or "\x1f".join(map("".join, field.subfields))
                key = f"{id(rule)} {tag}{field.ind1}{field.ind2}{text}"
            if not (said := recent.get(key)) and (said := older.get(key)):
                recent[key] = said
            if said:
                chunks += said[0]
                mentioned += said[1]
            else:
                start, first_mention = len(chunks), len(mentioned)
                write(rule.say(*arguments) if rule.given else rule.say(field))
                if rule.given or len(text) < _LONGEST_REMEMBERED:
                    recent[key] = (chunks[start:], mentioned[first_mention:])
    if len(recent) > _REMEMBERED_FIELDS:
        memory.recent, memory.older = {}, recent
    # The Work, its parts, the Instance, its parts: Turtle can then group them.
    ordered = sorted(dict.fromkeys(chunks), key=_SUBJECT, reverse=True)
    triples = b"".join(ordered)
    for stand_in, iri in (
        (BASE, iris.base),
        (WORK, iris.work(record.id)),
        (INSTANCE, iris.instance(record.id)),
    ):
        triples = triples.replace(stand_in.encode(), iri.encode())
    return gathered(triples, writer)


def gathered(triples: bytes, writer: Writer) -> Description:
    entities, codes, citations = [], [], []
    for each in dict.fromkeys(writer.mentioned):
        if type(each) is bytes:
            codes.append(each)
        elif type(each) is Entity:
            entities.append(each)
        elif type(each) is Citation:
            citations.append(each)
    return Description(triples, entities, codes, None, citations)


def _leader(record: Record) -> Field:
    return Field("LDR", data=record.leader)


@cache
def _memory(_: Iris) -> _Memory:
    return _Memory()
