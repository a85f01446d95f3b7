"""The ways into the collection: the home page, search and the indexes."""

from collections import Counter
from collections.abc import Sequence

from flask import Blueprint, Response, jsonify, render_template, request

from marc2rdf.catalog import Results
from marc2rdf.web.context import choice, page_number, view
from marc2rdf.web.labels import facet_label

blueprint = Blueprint("search", __name__)
_FACETS = ("material", "language", "decade", "subject", "author", "level")
_SORTS = ("relevance", "title", "newest", "oldest")
_FILTERS_PER_FACET = 8


@blueprint.get("/")
def home() -> str:
    statistics = view().statistics()
    counts: dict[str, Sequence[tuple[object, int]]] = {
        "decade": sorted(Counter(statistics.decades).most_common(12)),
        "language": Counter(statistics.languages).most_common(8),
        "material": Counter(statistics.materials).most_common(),
    }
    charts = {facet: [(str(value), n) for value, n in rows if value] for facet, rows in counts.items()}
    return render_template("home.html", statistics=statistics, charts=charts)


@blueprint.get("/search")
def results() -> str:
    found, sort = _search(), choice("sort", _SORTS)
    return render_template("search.html", results=found, filters=_filters(), facets=_FACETS, sort=sort)


@blueprint.get("/search.json")
def results_json() -> Response:
    found = _search()
    fields = ("id", "title", "responsibility", "publication", "year", "material", "languages", "level")
    return jsonify(
        total=found.page.total,
        page=found.page.number,
        pages=found.page.pages,
        results=[
            {"iri": view().iris.work(card.id), **{name: getattr(card, name) for name in fields}}
            for card in found.page.items
        ],
        facets={
            facet: [
                {
                    "value": each.value,
                    "label": facet_label(facet, each.value, each.label),
                    "count": each.count,
                }
                for each in values
            ]
            for facet, values in found.facets.items()
        },
        facet_sample=found.facet_sample,
    )


@blueprint.get("/<any(authors, subjects, series):name>")
def index(name: str) -> str:
    start = request.args.get("start", "")
    return render_template(
        "index.html", name=name, start=start, page=view().index(name, start, page_number())
    )


def _filters() -> dict[str, list[str]]:
    chosen = {facet: list(dict.fromkeys(filter(None, request.args.getlist(facet)))) for facet in _FACETS}
    return {facet: values[:_FILTERS_PER_FACET] for facet, values in chosen.items() if values}


def _search() -> Results:
    return view().search(request.args.get("q", ""), _filters(), choice("sort", _SORTS), page_number())
