"""What a monitor reads."""

from datetime import UTC, datetime, timedelta

from flask import Blueprint, Response, jsonify

from marc2rdf.catalog import View
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import DAMAGED
from marc2rdf.web.context import language, view

blueprint = Blueprint("health", __name__)
_TOO_OLD = Text(
    "No load has been made in the last {hours:g} hours.",
    "No se hizo ninguna carga en las últimas {hours:g} horas.",
)


@blueprint.get("/healthz")
def health() -> tuple[Response, int]:
    snapshot = view()
    status, problem = _condition(snapshot)
    answer = jsonify(
        status=status,
        generation=snapshot.generation,
        records=snapshot.statistics().records,
        last_load=snapshot.last_load.isoformat() if snapshot.last_load else None,
        **({"problem": problem.to(language())} if problem else {}),
    )
    return answer, 503 if problem else 200


def _condition(snapshot: View) -> tuple[str, Text | None]:
    if snapshot.graph_is_damaged():
        return "damaged", DAMAGED
    hours = snapshot.settings.max_load_age_hours
    if hours and datetime.now(UTC) - (snapshot.last_load or snapshot.modified) > timedelta(hours=hours):
        return "stale", _TOO_OLD.format(hours=hours)
    return "ok", None
