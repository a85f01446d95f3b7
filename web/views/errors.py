"""Pages that say what went wrong, and where to go from there."""

import re
import sqlite3
from datetime import datetime

from flask import Blueprint, Response, current_app, render_template, request
from flask_babel import gettext as _
from werkzeug.exceptions import HTTPException

from marc2rdf.catalog import Absent, database
from marc2rdf.errors import Marc2RdfError
from marc2rdf.linking.kinds import KINDS
from marc2rdf.web.context import catalog
from marc2rdf.web.negotiation import redirection

blueprint = Blueprint("errors", __name__)
# A heading's key starts with its words, which a search may still find.
_SLUG = re.compile(rf"/(?:{'|'.join(KINDS)})/(?!auth-)([a-z0-9-]+)-[0-9a-f]+(?:\.html)?\Z")


def absent(what: Absent, suffix: str) -> Response:
    """Return the response for a resource that has moved, is gone, or never was."""
    if what.status == "moved":
        return redirection(what.successor + (f".{suffix}" if suffix else ""), 301)
    return _page(410 if what.status == "gone" else 404, when=what.when)


@blueprint.app_errorhandler(HTTPException)
def refused(error: HTTPException) -> Response:
    is_ours = error.description != type(error).description
    response = _page(error.code or 500, error.description if is_ours else None)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response


@blueprint.app_errorhandler(Marc2RdfError)
def unavailable(error: Marc2RdfError) -> Response:
    """Return the page for a catalogue that cannot be read.

    The cause names files, so it goes to the log alone.
    """
    current_app.logger.error("%s", error)
    response = _page(503)
    response.headers["Retry-After"] = "60"
    return response


@blueprint.app_errorhandler(sqlite3.Error)
def unreadable(error: sqlite3.Error) -> Response:
    return unavailable(database.failure(catalog().path, error))


def _page(status: int, detail: str | None = None, when: datetime | None = None) -> Response:
    known = {
        404: (_("Page not found"), _("Nothing has this address. Check it, or search the catalogue.")),
        406: (_("Format not available"), _("Ask for HTML, Turtle, JSON-LD, RDF/XML or N-Triples.")),
        410: (
            _("No longer in the catalogue"),
            _("The library has withdrawn this description. A search may find the one that replaced it."),
        ),
        500: (_("Something went wrong"), _("The fault is ours. The server’s log gives the cause.")),
        503: (_("The catalogue is not available"), _("Try again later. The server’s log gives the cause.")),
    }
    title, advice = known.get(status) or (_("The request could not be answered"), "")
    if "text/html" in request.headers.get("Accept", "") or request.path.endswith(".html"):
        slug = _SLUG.match(request.path)
        guess = slug[1].replace("-", " ") if slug else ""
        body = render_template(
            "error.html", status=status, title=title, advice=detail or advice, when=when, guess=guess
        )
        return Response(body, status, {"Vary": "Accept"})
    return Response(f"{title}. {detail or advice}\n", status, {"Vary": "Accept"}, "text/plain")
