"""The catalogue's conformance report, from each rule down to its records."""

import csv
import io
from collections.abc import Iterator

from flask import Blueprint, Response, render_template, request

from marc2rdf.reports.rows import COLUMNS, csv_cell, row
from marc2rdf.reports.way_up import way_up
from marc2rdf.web.context import catalog, choice, language, page_number, view

blueprint = Blueprint("conformance", __name__)
LEVELS = ("full", "minimal", "declared")
_RULES_PER_SEVERITY = 200
_CHUNK = 1 << 16


@blueprint.get("/conformance")
def report() -> str:
    level = choice("level", LEVELS, view().settings.level)
    totals = view().conformance(level)
    if rule := request.args.get("rule"):
        counts = [count for count in totals.rules if count.rule == rule]
        page = view().breaking(rule, level, page_number())
        return render_template("rule.html", rule=rule, level=level, counts=counts, page=page)
    return render_template(
        "conformance.html",
        level=level,
        totals=totals,
        steps=way_up(totals.signatures),
        history=view().history(20),
        limit=_RULES_PER_SEVERITY,
    )


@blueprint.get("/conformance.csv")
def findings() -> Response:
    level, rule = choice("level", LEVELS, view().settings.level), request.args.get("rule", "")
    source, words = catalog(), language()

    def chunks() -> Iterator[str]:
        lines = io.StringIO()
        writer = csv.writer(lines)
        writer.writerow(COLUMNS)
        # The download outlives the request, so it has a snapshot of its own.
        with source.view() as snapshot:
            for card, finding in snapshot.findings(rule, level):
                file, _, *rest = row("", 0, card.kind, card.id, finding, words)
                writer.writerow(map(csv_cell, (file, "", *rest)))
                if lines.tell() > _CHUNK:
                    yield lines.getvalue()
                    lines.seek(0)
                    lines.truncate()
        yield lines.getvalue()

    headers = {"Content-Disposition": "attachment; filename=conformance.csv"}
    return Response(chunks(), headers=headers, mimetype="text/csv")
