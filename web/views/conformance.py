"""The catalogue's conformance report, from each rule down to its records."""

import csv
import io
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import cast

from flask import Blueprint, Response, current_app, render_template, request
from flask_babel import gettext as _
from werkzeug.exceptions import ServiceUnavailable

from marc2rdf.catalog import View
from marc2rdf.conformance.reports.fix_order import FixStep, fix_order
from marc2rdf.conformance.reports.rows import COLUMNS, csv_cell, row
from marc2rdf.conformance.reports.wording import advice
from marc2rdf.formats.vocabulary import SCHEMAS
from marc2rdf.settings import LEVELS
from marc2rdf.web.context import catalog, choice, language, page_number, view
from marc2rdf.web.labels import field_element
from marc2rdf.web.responses import download

blueprint = Blueprint("conformance", __name__)
_RULES_PER_SEVERITY = 200
_LOADS_SHOWN = 24
_LONG_DOWNLOADS = 2
_CHUNK = 1 << 16
# Positions count the public records in order, as this download has them.
_FILE = "catalog.marcxml.gz"


@blueprint.get("/conformance")
def report() -> str:
    level = choice("level", LEVELS, view().settings.level)
    if rule := request.args.get("rule"):
        return _rule_page(rule, level)
    totals = view().conformance(level)
    steps = _fix_order(frozenset(totals.signatures.items()))
    return render_template(
        "conformance.html",
        level=level,
        totals=totals,
        steps=steps,
        advice=advice(steps, totals.passed, totals.records, level),
        violations={each.rule: each for each in totals.rules if each.severity == "violation"},
        history=view().history(_LOADS_SHOWN),
        limit=_RULES_PER_SEVERITY,
    )


@blueprint.get("/conformance.csv")
def findings() -> Response:
    level, rule = choice("level", LEVELS, view().settings.level), request.args.get("rule", "")
    report_language = language()

    def each_finding(snapshot: View) -> Iterator[Sequence[object]]:
        for position, card, finding in snapshot.placed_findings(rule, level):
            yield row(_FILE, position, card.kind, card.id, finding, report_language)

    return _in_turn(_csv("conformance.csv", COLUMNS, each_finding))


@blueprint.get("/conformance/rules.csv")
def rules() -> Response:
    counts = view().rule_counts(choice("level", LEVELS, view().settings.level))
    rows = [
        (each.rule, each.severity, each.kind, each.records, each.advice.to(language())) for each in counts
    ]
    return _csv("rules.csv", ("rule", "severity", "kind", "records", "message"), lambda _snapshot: rows)


@blueprint.get("/conformance/records.csv")
def records() -> Response:
    level, rule = choice("level", LEVELS, view().settings.level), request.args.get("rule", "")

    def each_record(snapshot: View) -> Iterator[Sequence[object]]:
        return ((card.id, card.kind, card.title, card.year) for card in snapshot.all_breaking(rule, level))

    return _in_turn(_csv("records.csv", ("id", "kind", "title", "year"), each_record))


@lru_cache(maxsize=8)
def _fix_order(signatures: frozenset[tuple[frozenset[str], int]]) -> list[FixStep]:
    return fix_order(dict(signatures))


def _rule_page(rule: str, level: str) -> str:
    counts = [count for count in view().rule_counts(level) if count.rule == rule]
    prefix, _colon, name = rule.rpartition(":")
    if prefix not in SCHEMAS:
        prefix = "bib"
    return render_template(
        "rule.html",
        rule=rule,
        level=level,
        counts=counts,
        totals=view().statistics().by_kind,
        element=field_element(prefix, name.partition("/")[0].partition("$")[0]),
        page=view().breaking(rule, level, page_number()),
    )


def _in_turn(response: Response) -> Response:
    """Return a download that is long to make, or refuse it while others run, so that no page waits."""
    places = current_app.extensions.setdefault("long downloads", threading.Semaphore(_LONG_DOWNLOADS))
    if not places.acquire(blocking=False):
        raise ServiceUnavailable(
            _("Other reports are being downloaded. Try again in a few minutes."), retry_after=60
        )
    chunks = cast(Iterator[str], response.response)

    def sending() -> Iterator[str]:
        try:
            yield from chunks
        finally:
            release()

    response.response = sending()
    # It runs once: when the body is sent or closed, or is dropped without having been started.
    release = weakref.finalize(response.response, places.release)
    response.call_on_close(release)
    return response


def _csv(name: str, columns: Sequence[str], rows: Callable[[View], Iterable[Sequence[object]]]) -> Response:
    """Return a CSV download that is written as its rows are read."""
    source = catalog()

    def chunks() -> Iterator[str]:
        lines = io.StringIO()
        writer = csv.writer(lines)
        writer.writerow(columns)
        # The download outlives the request, so it has a snapshot of its own.
        with source.view() as snapshot:
            for cells in rows(snapshot):
                writer.writerow(map(csv_cell, cells))
                if lines.tell() > _CHUNK:
                    yield lines.getvalue()
                    lines.seek(0)
                    lines.truncate()
        yield lines.getvalue()

    return download(chunks(), name, "text/csv")
