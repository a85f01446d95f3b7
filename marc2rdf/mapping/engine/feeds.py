"""Which properties an element feeds, found by running the rules with and without it."""

from collections.abc import Iterator
from functools import cache

from marc2rdf.mapping.engine.examples import example
from marc2rdf.mapping.engine.rule import RuleSet
from marc2rdf.marc.record import Field, Kind, Record
from marc2rdf.rdf.terms import curie
from marc2rdf.rdf.values import AccessPoint, CitedWork, Part, Value
from marc2rdf.vocab import Element

# A property, and a value that it holds.
Leaf = tuple[str, object]
_TYPES = {"computer": "mm", "maps": "em", "music": "jm", "continuing": "as", "visual": "gm", "mixed": "pc"}
# Between them, these pass for a language, a number, a date, a country and an address.
_TEXTS = ("spa", "1457-6589", "1948", "ag", "http://example.org/")
_CODED = {"00-05": "850101", "07-10": "1948", "11-14": "1950", "15-17": "ag ", "35-37": "spa", "18-20": "090"}
_KINDS: dict[str, Kind] = {"bib": "bibliographic", "auth": "authority"}


def feeds(element: Element, rules: RuleSet) -> list[str]:
    """Return, as CURIEs, the properties that a field starts from, or that hold a subfield or a position."""
    if element.schema not in _KINDS:
        return []
    kind = _KINDS[element.schema]
    leader = f"00000n{'z ' if kind == 'authority' else _TYPES.get(element.material, 'am')} a2200000 a 4500"
    if element.is_position:
        if element.tag not in ("LDR", "006", "007", "008"):
            return []
        return _difference(*_position_probes(element, leader), rules)
    names: set[str] = set()
    for field in _fields(kind, element.tag, rules):
        if not element.element:
            without_it = set(map(repr, rules.statements(Record(leader, []))))
            new = (each for each in rules.statements(Record(leader, [field])) if repr(each) not in without_it)
            names.update(curie(name) for _, name, value in new if any(_leaves(name, value)))
        elif field.data is None:
            code = element.element[1]
            others = [each for each in field.subfields if each[0] != code]
            probes = [[*others, (code, text)] for text in (*_TEXTS, *field.values(code))]
            without, *with_it = (
                Record(leader, [Field(field.tag, field.ind1, field.ind2, each)]) for each in (others, *probes)
            )
            names.update(_difference(without, with_it, rules))
    return sorted(names)


def leaves(record: Record, rules: RuleSet) -> set[Leaf]:
    """Return each value that the rules give, with the property that holds it."""
    return {leaf for _, name, value in rules.statements(record) for leaf in _leaves(name, value)}


@cache
def _fields(kind: Kind, tag: str, rules: RuleSet) -> list[Field]:
    """Return the fields of the tag's examples, and a plain one."""
    shown = [field for rule in rules.by_tag[kind].get(tag, ()) for field in example(rule).record.fields]
    own = [field for field in shown if field.tag == tag]
    if tag < "010" or not tag.isdigit():
        return own
    return [*own, Field(tag, "1", "0", [("a", "eng")]), Field(tag, "1", "0", [("a", "eng"), ("t", "eng")])]


def _difference(without: Record, probes: list[Record], rules: RuleSet) -> list[str]:
    """Return the properties that any of the probe records gives a value which `without` lacks."""
    known = leaves(without, rules)
    return sorted({curie(name) for probe in probes for name, _ in leaves(probe, rules) - known})


def _position_probes(element: Element, leader: str) -> tuple[Record, list[Record]]:
    """Return a record with the fill character in a position, and one for each of its codes."""
    first = {"007": element.material, "006": _TYPES.get(element.material, "a").replace("as", "s")[0]}

    def filled(code: str) -> Record:
        start = leader if element.tag == "LDR" else "      m1900".ljust(40)
        if element.tag in first:
            start = first[element.tag].ljust(23, "|")
        width = element.span.stop - element.span.start
        text = start[: element.span.start] + code.ljust(width)[:width] + start[element.span.stop :]
        return Record(text, []) if element.tag == "LDR" else Record(leader, [Field(element.tag, data=text)])

    codes = [*element.values.get("", {}), _CODED.get(element.element, "")]
    return filled("|"), [filled(code.replace("#", " ")) for code in codes]


def _leaves(name: str, value: Value) -> Iterator[Leaf]:
    """Yield each plain value inside a value, with its property. A label or a code counts as its part's."""
    if isinstance(value, list):
        for each in value:
            yield from _leaves(name, each)
    elif isinstance(value, CitedWork):
        yield from _leaves(name, value.work)
    elif isinstance(value, Part | AccessPoint):
        if isinstance(value, AccessPoint):
            yield name, (value.label, value.links)
        for inner, each in value.properties.items():
            yield from _leaves(name if inner in ("label", "value", "type", "code") else inner, each)
    elif value:
        yield name, value
