"""Look-ups on a PICA+ record's title data, which remember the fields that a rule has read."""

import re
from collections import defaultdict
from copy import copy

from marc2rdf.marc.record import Field, Subfield


class TitleData:
    """The fields of level 0, which describe the title and not its holdings.

    Of a field given in two scripts it has the Latin one; `original` gives its twin.
    """

    def __init__(self, source: list[Field]) -> None:
        self._fields: dict[str, list[Field]] = defaultdict(list)
        self._twins: dict[int, Field] = {}
        self._used: set[int] = set()
        self._source = source
        self._is_original = False
        latin = {_twin_key(field): field for field in source if field.first("T") and not script(field)}
        for field in source:
            partner = latin.get(_twin_key(field)) if script(field) else None
            if partner and id(partner) not in self._twins:
                self._twins[id(partner)] = field
            elif field.tag[0] == "0":
                self._fields[field.tag[:4]].append(field)

    def fields(self) -> list[Field]:
        return self.peek(*sorted(self._fields))

    def original(self, field: Field) -> Field | None:
        return self._twins.get(id(field))

    def in_original_script(self) -> "TitleData":
        """Return the same record, in which each field that has a twin gives way to it."""
        view = copy(self)
        view._is_original = True
        return view

    def peek(self, *tags: str) -> list[Field]:
        """Return these fields, without counting them as used."""
        fields = [field for tag in tags for field in self._fields.get(tag, ())]
        return [self._twins.get(id(field), field) for field in fields] if self._is_original else fields

    def get(self, *tags: str) -> list[Field]:
        """Return these fields, and count them as used."""
        fields = self.peek(*tags)
        self.use(*fields)
        return fields

    def use(self, *fields: Field) -> None:
        self._used.update(map(id, fields))

    def values(self, tag: str, codes: str) -> list[str]:
        return [value.strip() for field in self.get(tag) for value in field.values(codes) if value.strip()]

    def value(self, tag: str, codes: str) -> str:
        return next(iter(self.values(tag, codes)), "")

    def text(self, *tags: str) -> str:
        """Return the names and text in these fields, in lower case, to look for a word in."""
        return " ".join(value for field in self.peek(*tags) for value in field.values("a89")).lower()

    @property
    def form(self) -> str:
        """The first character of the record's type: A is print, O online, and so on."""
        return self.value("002@", "0")[:1]

    @property
    def level(self) -> str:
        """The type's second character: a is a monograph, b a journal, d a series, s an article, and so on."""
        return self.value("002@", "0")[1:2]

    def unused(self) -> list[str]:
        return [field.tag[:4] for field in self._source if id(field) not in self._used]


def script(field: Field) -> str:
    """Return the ISO 15924 code of a field that is not in the Latin script."""
    code = field.first("U") or ""
    return code if re.fullmatch("(?!Latn)[A-Z][a-z]{3}", code) else ""


def subfield(field: Field, codes: str) -> str:
    """Return the first of these subfields that has text, without its filing mark."""
    return next((without_filing_marks(value).strip() for value in field.values(codes) if value.strip()), "")


def with_typed_subfields(field: Field, codes: str) -> Field:
    """Return the field with these subfields split off, where a cataloguer typed their $ as text."""
    subfields: list[Subfield] = []
    for code, value in field.subfields:
        first, *rest = re.split(rf"\$(?=[{codes}])", value)
        subfields += [(code, first), *((part[0], part[1:]) for part in rest)]
    return Field(field.tag, subfields=subfields)


def filed(text: str) -> tuple[int, str]:
    """Return how many characters precede the @ that marks the first filing word, and the text without it."""
    if "@" not in text and "{" not in text:
        return 0, text
    mark = re.search(r"(?:^|(?<=[\s'’\"„“«»¿¡(\[.-]))@(?=\S)", text)
    # A brace marks a word that filing skips.
    rest = re.sub(r"(?<= )\{(?=\w+\b(?!\}))", "", text[mark.end() :] if mark else text)
    return (mark.start(), text[: mark.start()] + rest) if mark else (0, rest)


def without_filing_marks(text: str) -> str:
    return filed(text)[1]


def without_article(text: str) -> str:
    """Return a title without its article, for the fields that have no indicator of non-filing characters."""
    skipped, title = filed(text)
    return title[skipped : skipped + 1].upper() + title[skipped + 1 :] if skipped else title


def _twin_key(field: Field) -> tuple[str, str | None]:
    """Return what a field has in common with its twin in another script: the tag and $T."""
    return field.tag, field.first("T")
