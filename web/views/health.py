"""What a monitor reads."""

from flask import Blueprint, Response, jsonify

from marc2rdf.catalog import View
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import DAMAGED
from marc2rdf.web.context import language, view

blueprint = Blueprint("health", __name__)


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
    if notice := snapshot.overdue_load_notice():
        return "stale", notice
    return "ok", None
