"""Writes the tag layer: every record tag by tag, as N-Triples."""

from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from marc2rdf.iris import Iris
from marc2rdf.mapping.nodes import TYPE, Node, RecordNode, fragment, term
from marc2rdf.ntriples import escaped, literal
from marc2rdf.record import Record

# It stands for the record's IRI. No escaped text has it.
_RECORD = "\x00"
_MOST_FORMS = 20_000
_LONGEST_FORM = 40


class _Form(NamedTuple):
    """A field's N-Triples, with %s for each subfield: the line that points to it, and its own."""

    link: str
    lines: str
    repeats_a_code: bool


def tag_layer(record: Record, iris: Iris, describes: str | None = None) -> bytes:
    """A bibliographic record describes its instance; an authority, the entity given."""
    subject = iris.record(record.id, record.kind)
    if record.kind == "bibliographic":
        describes = iris.instance(record.id)
    link = f"<{subject}> <{iris.namespace('m')}describes> <{describes}> .\n" if describes else ""
    return link.encode() + _writer(iris).triples(record).replace(_RECORD.encode(), subject.encode())


class _Writer:
    """Most fields have the indicators and codes of one seen before, and only fill in the form made of it."""

    def __init__(self, iris: Iris) -> None:
        self._iris = iris
        self._forms: dict[tuple[object, ...], _Form] = {}
        self._term = lru_cache(maxsize=1 << 14)(self._expanded)

    def triples(self, record: Record) -> bytes:
        root = RecordNode(record)
        root.add_source_fields()
        own, own_texts, parts, texts = [], [], [], list[str]()
        for name, values in root.items():
            for value in values:
                if isinstance(value, str):
                    said = self._term(value) if name == TYPE else '"%s"'
                    own.append(f"<{_RECORD}> {self._term(name)} {said} .\n")
                    if name != TYPE:
                        own_texts.append(value)
                elif isinstance(value, Node):
                    link, lines, _ = self._form(name, value, texts)
                    own.append(link)
                    parts.append(lines)
        root.clear()  # Source fields point back to it; this frees them without the cycle collector.
        forms, prefix = self._forms, root.prefix
        for field, occurrence in root.data_fields:
            codes, given = zip(*field.subfields)  # noqa: B905 (they are pairs, and a keyword is slow)
            form = forms.get(key := (prefix, field.tag, occurrence, field.ind1, field.ind2, codes))
            # A code that repeats may repeat its text too, which is said only once.
            if form and not (form.repeats_a_code and len(set(given)) < len(given)):
                texts += given
            else:
                node = root.field_node(field, occurrence)
                form = self._form(term(prefix, field.tag), node, texts)
                if node.is_plain and _keep_their_order(codes) and len(forms) < _MOST_FORMS:
                    forms[key] = form
            own.append(form.link)
            parts.append(form.lines)
        return ("".join(own + parts) % escaped(own_texts + texts)).encode()

    def _form(self, name: str, node: Node, texts: list[str]) -> _Form:
        """Adds to `texts` those that fill it."""
        subject, lines = f"<{_RECORD}{fragment(node.tag, node.occurrence)}>", []
        for each, values in node.items():
            if each.startswith("m:"):
                said = [literal(str(value)).replace("%", "%%") for value in values]
            else:
                said = ['"%s"'] * len(values)
                texts += map(str, values)
            lines += [f"{subject} {self._term(each)} {value} .\n" for value in said]
        return _Form(f"<{_RECORD}> {self._term(name)} {subject} .\n", "".join(lines), len(lines) > len(node))

    def _expanded(self, curie: str) -> str:
        prefix, _, name = curie.partition(":")
        return f"<{self._iris.namespace(prefix)}{name}>".replace("%", "%%")


def _keep_their_order(codes: tuple[str, ...]) -> bool:
    """A node puts the values of each code together."""
    return len(codes) <= _LONGEST_FORM and len(list(groupby(codes))) == len(set(codes))


@cache
def _writer(iris: Iris) -> _Writer:
    return _Writer(iris)
