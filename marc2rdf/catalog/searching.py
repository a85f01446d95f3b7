"""Full-text search, with facets."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from marc2rdf.catalog.results import FacetValue, Results
from marc2rdf.catalog.snapshot import CARD, Snapshot, card
from marc2rdf.catalog.words import facet_token, match_words

FACETS = ("material", "language", "decade", "subject", "author", "level")
_FACET_SAMPLE = 2000
_RANKED = 20_000
_VALUES_SHOWN = 10
_ORDERS = {"title": "c.sort", "newest": "c.year DESC", "oldest": "c.year NULLS LAST"}


class Searching(Snapshot):
    def search(
        self,
        q: str,
        filters: Mapping[str, Sequence[str]] | None = None,
        sort: str = "relevance",
        page: int = 1,
        size: int = 20,
    ) -> Results:
        """Every word and every filter must hold. Titles rank first, then names."""
        chosen = [
            (name, value) for name, values in (filters or {}).items() for value in values[:_VALUES_SHOWN]
        ]
        words = match_words(q)
        tokens = [f'facets : "{facet_token(*each)}"' for each in (("kind", "bibliographic"), *chosen)]
        match = (" AND ".join([*words, *tokens]),)
        (total,) = self._db.execute("SELECT count(*) FROM search(?)", match).fetchone()
        hits = f"SELECT {CARD} FROM search(?) s JOIN cards c ON c.n = s.rowid"
        ranked_all = sort in _ORDERS or total <= _RANKED
        order = _ORDERS.get(sort) or ("bm25(search, 10, 6, 1, 0)" if words else "c.sort")
        query = f"{hits} ORDER BY {order}, c.n" if ranked_all else f"{hits} ORDER BY s.rowid"
        sample = _FACET_SAMPLE if total > _FACET_SAMPLE else None
        return Results(
            self._page(query, match, card, page, size, total), self._facets(match), ranked_all, sample
        )

    def _facets(self, match: tuple[str]) -> dict[str, list[FacetValue]]:
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        query = f"SELECT c.facets FROM search(?) s JOIN cards c ON c.n = s.rowid LIMIT {_FACET_SAMPLE}"
        for (facets,) in self._db.execute(query, match):
            for name, value in json.loads(facets):
                counts[name][str(value)] += 1
        commonest = {name: counts[name].most_common(_VALUES_SHOWN) for name in FACETS}
        headings = self.headings(value for name in ("subject", "author") for value, _ in commonest[name])
        return {
            name: [
                FacetValue(value, headings[value].label if value in headings else "", count)
                for value, count in values
            ]
            for name, values in commonest.items()
        }
