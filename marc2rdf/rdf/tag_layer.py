"""Writes the tag layer: every record tag by tag, as N-Triples."""

from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from marc2rdf.marc.record import Record
from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.ntriples import escaped, literal, triple
from marc2rdf.rdf.tag_nodes import TYPE, Node, RecordNode, fragment, term

# It stands for the record's IRI. No escaped text has it.
_RECORD = "\x00"
_MOST_TEMPLATES = 20_000
_LONGEST_TEMPLATE = 40


class _Template(NamedTuple):
    """A field's N-Triples, with %s for each subfield: the line that points to it, and its own."""

    link: str
    lines: str
    repeats_a_code: bool


def tag_layer(record: Record, iris: Iris, describes: str | None = None) -> bytes:
    """Return a record's tag layer. A bibliographic one describes its Instance; an authority, `describes`."""
    subject = iris.record(record.id, record.kind)
    if record.kind == "bibliographic":
        describes = iris.instance(record.id)
    link = triple(subject, iris.namespace("m") + "describes", describes) if describes else b""
    return link + _writer(iris).triples(record).replace(_RECORD.encode(), subject.encode())


class _TagWriter:
    """Writes records. Most fields have the indicators and codes of an earlier one, and reuse its template."""

    def __init__(self, iris: Iris) -> None:
        self._iris = iris
        self._templates: dict[tuple[object, ...], _Template] = {}
        self._term = lru_cache(maxsize=1 << 14)(self._expanded)

    def triples(self, record: Record) -> bytes:
        root = RecordNode(record)
        root.add_source_fields()
        own, own_texts, parts, texts = [], [], [], list[str]()
        for name, values in root.items():
            for value in values:
                if isinstance(value, str):
                    written = self._term(value) if name == TYPE else '"%s"'
                    own.append(f"<{_RECORD}> {self._term(name)} {written} .\n")
                    if name != TYPE:
                        own_texts.append(value)
                elif isinstance(value, Node):
                    link, lines, _ = self._template(name, value, texts)
                    own.append(link)
                    parts.append(lines)
        root.clear()  # Source fields point back to it; this frees them without the cycle collector.
        templates, prefix = self._templates, root.prefix
        for field, occurrence in root.data_fields:
            codes, given = zip(*field.subfields)  # noqa: B905 (they are pairs, and a keyword is slow)
            template = templates.get(key := (prefix, field.tag, occurrence, field.ind1, field.ind2, codes))
            # A code that repeats may repeat its text too, which is said only once.
            if template and not (template.repeats_a_code and len(set(given)) < len(given)):
                texts += given
            else:
                node = root.field_node(field, occurrence)
                template = self._template(term(prefix, field.tag), node, texts)
                if node.is_plain and _keep_their_order(codes) and len(templates) < _MOST_TEMPLATES:
                    templates[key] = template
            own.append(template.link)
            parts.append(template.lines)
        return ("".join(own + parts) % escaped(own_texts + texts)).encode()

    def _template(self, name: str, node: Node, texts: list[str]) -> _Template:
        """Adds to `texts` those that fill it."""
        subject, lines = f"<{_RECORD}{fragment(node.tag, node.occurrence)}>", []
        for each, values in node.items():
            if each.startswith("m:"):
                objects = [literal(str(value)).replace("%", "%%") for value in values]
            else:
                objects = ['"%s"'] * len(values)
                texts += map(str, values)
            lines += [f"{subject} {self._term(each)} {value} .\n" for value in objects]
        return _Template(
            f"<{_RECORD}> {self._term(name)} {subject} .\n", "".join(lines), len(lines) > len(node)
        )

    def _expanded(self, curie: str) -> str:
        prefix, _, name = curie.partition(":")
        return f"<{self._iris.namespace(prefix)}{name}>".replace("%", "%%")


def _keep_their_order(codes: tuple[str, ...]) -> bool:
    """A node puts the values of each code together."""
    return len(codes) <= _LONGEST_TEMPLATE and len(list(groupby(codes))) == len(set(codes))


@cache
def _writer(iris: Iris) -> _TagWriter:
    return _TagWriter(iris)
