"""Makes any number of records from a few real ones, with distinct ids and varied titles and headings."""

import random
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import cycle, islice
from pathlib import Path

from marc2rdf.errors import RecordError
from marc2rdf.formats.marc21 import iso2709_writer
from marc2rdf.marc.record import Field, Record

_NUMBERED = frozenset(("010", "020", "024", "035", "074", "086", "088", "300", "504", "776", "856"))
_LAST_NUMBER = re.compile(r"[0-9]+(?=[^0-9]*\Z)")
_WORD = re.compile(r"[^\W\d_]{4,}")


class Scaler:
    """Titles draw on the real titles' words, as often as those use them. Headings have a long tail."""

    def __init__(self, records: list[Record], count: int) -> None:
        self._records = [record for record in records if record.kind == "bibliographic"]
        self._count, self._random = count, random.Random(1)
        self._words = [word for text in self._texts("245") for word in _WORD.findall(text)] or ["obra"]
        names = [text.strip(" ,.").partition(", ") for text in self._texts("100", "700")] or [
            ("Paz", "", "A")
        ]
        self._surnames, self._forenames = (sorted({name[side] for name in names}) for side in (0, 2))
        self._topics = sorted({text.strip(" .") for text in self._texts("650", "651")}) or ["Historia"]

    def records(self) -> Iterator[Record]:
        """The first copy of each record differs from it only in its id."""
        for number, record in enumerate(islice(cycle(self._records), self._count)):
            fields = [field for field in record.fields if field.tag != "001"]
            if number >= len(self._records):
                fields = [self._varied(field) for field in fields]
            yield replace(record, fields=[Field("001", data=f"r{number}"), *fields])

    def _texts(self, *tags: str) -> list[str]:
        return [text for record in self._records for field in record.get(*tags) for text in field.values("a")]

    def _rank(self, size: int) -> int:
        """A few are drawn very often, and most seldom."""
        return int(size * self._random.random() ** 3)

    def _varied(self, field: Field) -> Field:
        tag, chance = field.tag, self._random
        subfields = field.subfields
        if tag in ("245", "246", "505", "520"):
            subfields = [
                (code, _WORD.sub(lambda _: chance.choice(self._words), text)) for code, text in subfields
            ]
        elif tag in _NUMBERED:
            subfields = [(code, _LAST_NUMBER.sub(self._other_number, text)) for code, text in subfields]
        elif tag in ("100", "700"):
            rank, surnames = self._rank(self._count // 2), self._surnames
            forename = self._forenames[rank // len(surnames) % len(self._forenames)]
            subfields = [("a", f"{surnames[rank % len(surnames)]}, {forename}"), *field.only("e4")]
        elif tag in ("650", "651") and chance.random() < 0.3:
            rank, topics = self._rank(self._count // 5), self._topics
            subdivision = topics[rank // len(topics) % len(topics)]
            subfields = [("a", topics[rank % len(topics)]), ("x", subdivision), *field.only("2")]
        elif tag == "005":
            moment = datetime(2010, 1, 1) + timedelta(seconds=chance.randrange(500_000_000))
            return Field(tag, data=f"{moment:%Y%m%d%H%M%S}.0")
        return replace(field, subfields=subfields)

    def _other_number(self, match: re.Match[str]) -> str:
        return str(self._random.randrange(10 ** len(match[0]))).zfill(len(match[0]))


def write(records: Iterator[Record], path: Path) -> Path:
    """As ISO 2709. A record that has outgrown the format keeps its shorter fields."""
    with path.open("wb") as file:
        for record in records:
            try:
                file.write(iso2709_writer.record_bytes(record))
            except RecordError:
                short = [field for field in record.fields if len(str(field.subfields)) < 500]
                file.write(iso2709_writer.record_bytes(replace(record, fields=short[:150])))
    return path
