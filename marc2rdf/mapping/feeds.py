"""Which BIBFRAME properties an element feeds, found by running the rules with and without it."""

from collections.abc import Iterator

from marc2rdf.mapping.bibframe import statements
from marc2rdf.mapping.rules import RULES, Heading, Part, Value
from marc2rdf.mapping.triples import curie
from marc2rdf.record import Field, Record
from marc2rdf.vocab import Element

_TYPES = {"computer": "mm", "maps": "em", "music": "jm", "continuing": "as", "visual": "gm", "mixed": "pc"}
_TEXTS = ("spa", "1457-6589", "http://example.org/")
_CODED = {"00-05": "850101", "07-10": "1948", "11-14": "1950", "15-17": "ag ", "35-37": "spa"}


def feeds(element: Element) -> list[str]:
    """CURIEs. An authority element feeds SKOS, not BIBFRAME."""
    leader = f"00000n{_TYPES.get(element.material, 'am')} a2200000 a 4500"
    if element.schema != "bib" or (element.tag not in RULES and element.tag != "LDR"):
        return []
    if element.is_position:
        without, probes = _position_probes(element, leader)
    elif element.element:
        code = element.element[1]
        others = [] if code == "a" else [("a", "eng")]
        without = Record(leader, [Field(element.tag, "1", "0", others)])
        probes = [Record(leader, [Field(element.tag, "1", "0", [*others, (code, text)])]) for text in _TEXTS]
    else:
        subfields = [("a", "eng"), ("b", "spa"), ("u", _TEXTS[2]), ("t", "spa")]
        fields = (Field(element.tag, "1", "0", subfields[:end]) for end in (3, 4))
        said = {
            each[1]
            for field in fields
            for rule in RULES.get(field.tag, ())
            for each in rule(field, Record(leader, [field]))
            if each[2]
        }
        return sorted(map(curie, said))
    return sorted({curie(name) for probe in probes for name, _ in _facts(probe) - _facts(without)})


def _position_probes(element: Element, leader: str) -> tuple[Record, list[Record]]:
    def filled(code: str) -> Record:
        start = leader if element.tag == "LDR" else "      m1900".ljust(40)
        width = element.span.stop - element.span.start
        text = start[: element.span.start] + code.ljust(width)[:width] + start[element.span.stop :]
        return (
            Record(text, [])
            if element.tag == "LDR"
            else Record(
                leader,
                [Field(element.tag, data=element.material + text[1:] if element.tag == "007" else text)],
            )
        )

    codes = [*element.values.get("", {}), _CODED.get(element.element, "")]
    return filled(""), [filled(code.replace("#", " ")) for code in codes]


def _facts(record: Record) -> set[tuple[str, object]]:
    return {fact for _, name, value in statements(record) for fact in _leaves(name, value)}


def _leaves(name: str, value: Value) -> Iterator[tuple[str, object]]:
    if isinstance(value, list):
        for each in value:
            yield from _leaves(name, each)
    elif isinstance(value, Part | Heading):
        if isinstance(value, Heading):
            yield name, value.label
        for inner, each in value.properties.items():
            yield from _leaves(name if inner in ("label", "value", "type") else inner, each)
    elif value:
        yield name, value
