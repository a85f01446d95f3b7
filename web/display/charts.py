"""The figures behind the charts. Templates draw them."""

from collections.abc import Container, Mapping
from typing import Any, NamedTuple

_DECADES_SHOWN = 16
_BARS = 40


class Timeline(NamedTuple):
    """Decades in a row, the empty ones too, and how many records fall before and after them."""

    decades: list[tuple[int, int]]
    earlier: int
    later: int


def timeline(decades: Mapping[int, int]) -> Timeline:
    """Return the span of decades with the most records, so that an outlier does not squeeze the rest."""
    if not decades:
        return Timeline([], 0, 0)

    def span(start: int) -> range:
        return range(start, start + 10 * _DECADES_SHOWN, 10)

    first = max(sorted(decades), key=lambda start: sum(decades.get(each, 0) for each in span(start)))
    last = max(each for each in span(first) if each in decades)
    return Timeline(
        [(each, decades.get(each, 0)) for each in range(first, last + 1, 10)],
        sum(count for each, count in decades.items() if each < first),
        sum(count for each, count in decades.items() if each > last),
    )


def with_gaps(decades: Mapping[int, int]) -> list[tuple[int, int]]:
    """Return decades in order with their counts, and one empty decade for each run of them."""
    gaps = {decade + 10: 0 for decade in sorted(decades)[:-1]}
    return sorted({**gaps, **decades}.items())


def result_bars(rows: list[list[Any]], labelled: Container[str]) -> list[tuple[list[Any], int]]:
    """Return the label and the count of each bar, if SPARQL results suit a chart.

    They do if they are a few rows that end in a count, and the counts do not all look like years.
    """
    if not 1 < len(rows) <= _BARS or len(rows[0]) < 2 or not all(_is_count(row[-1]) for row in rows):
        return []
    counts = [int(row[-1]["value"]) for row in rows]
    if all(1400 < count < 2100 for count in counts):
        return []
    return [(_bar_label(row[:-1], labelled), count) for row, count in zip(rows, counts, strict=True)]


def _bar_label(terms: list[Any], labelled: Container[str]) -> list[Any]:
    """Return the terms that name a bar: the literals if one is a name, else the labelled IRIs too."""
    bound = [term for term in terms if term and not term.get("datatype", "").endswith("#decimal")]
    literals = [term for term in bound if term["type"] == "literal"]
    if any("datatype" not in term for term in literals):
        return literals
    named = [
        term for term in bound if term in literals or (term["type"] == "uri" and term["value"] in labelled)
    ]
    return named or terms[:1]


def _is_count(term: Any) -> bool:
    if not term or not term.get("datatype", "").endswith("#integer"):
        return False
    return bool(term["value"].isascii() and term["value"].isdigit() and len(term["value"]) < 16)
