"""Look-ups on a PICA+ record's title data, which remember the fields that a rule has read."""

import re
from collections import defaultdict

from marc2rdf.record import Field


class Title:
    """Level 0 only, and without the fields that repeat another in a non-Latin script."""

    def __init__(self, source: list[Field]) -> None:
        self._fields: dict[str, list[Field]] = defaultdict(list)
        self._used: set[int] = set()
        self._source = source
        for field in source:
            if field.tag[0] == "0":
                self._fields[field.tag[:4]].append(field)
        for tag, fields in self._fields.items():
            self._fields[tag] = [field for field in fields if field.first("U") in (None, "Latn")] or fields

    def get(self, *tags: str) -> list[Field]:
        fields = [field for tag in tags for field in self._fields[tag]]
        self._used.update(map(id, fields))
        return fields

    def values(self, tag: str, codes: str) -> list[str]:
        return [value for field in self.get(tag) for value in field.values(codes) if value.strip()]

    def value(self, tag: str, codes: str) -> str:
        return next(iter(self.values(tag, codes)), "")

    def text(self, *tags: str) -> str:
        """Every $a of these fields in lower case, to look for a word in. That does not count as use."""
        return " ".join(
            value for tag in tags for field in self._fields[tag] for value in field.values("a")
        ).lower()

    def unused(self) -> list[str]:
        return [field.tag[:4] for field in self._source if id(field) not in self._used]


def filed(text: str) -> tuple[int, str]:
    """How many characters come before the @ that marks the first filing word, and the text without it."""
    mark = re.search(r"(?:^|(?<=[\s'’\"-]))@(?=\S)", text)
    return (mark.start(), text[: mark.start()] + text[mark.end() :]) if mark else (0, text)
