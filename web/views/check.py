"""Judges and converts pasted or uploaded records, in memory. Nothing is kept."""

import gzip
import io
import zlib
from collections.abc import Iterator
from typing import IO

from flask import Blueprint, Request, Response, render_template, request
from flask.blueprints import BlueprintSetupState
from flask_babel import gettext as _
from werkzeug.exceptions import RequestEntityTooLarge

from marc2rdf.conformance import Validator
from marc2rdf.convert import Conversion, Document
from marc2rdf.errors import InputError
from marc2rdf.pipeline import Reading
from marc2rdf.privacy import Privacy
from marc2rdf.reports.judging import Judging
from marc2rdf.reports.streams import csv_report
from marc2rdf.reports.tally import Entry, Tally, unreadable
from marc2rdf.reports.wording import headlines
from marc2rdf.web.context import catalog, choice, language, view
from marc2rdf.web.labels import say
from marc2rdf.web.marc_display import display
from marc2rdf.web.views.conformance import LEVELS

blueprint = Blueprint("check", __name__)
_RECORDS_SHOWN = 10
_FORM_OVERHEAD = 4096


class _InMemoryRequest(Request):
    """Werkzeug would spool a large upload to a temporary file."""

    def _get_file_stream(self, *_args: object, **_kwargs: object) -> IO[bytes]:
        return io.BytesIO()


@blueprint.record_once
def _keep_uploads_in_memory(state: BlueprintSetupState) -> None:
    state.app.request_class = _InMemoryRequest  # type: ignore[attr-defined]


@blueprint.route("/check", methods=["GET", "POST"])
def check() -> Response:
    limit = view().settings.check_max_bytes
    request.max_content_length = request.max_form_memory_size = limit + _FORM_OVERHEAD
    if request.method != "POST":
        return _page()
    try:
        data = _upload(limit)
        if not data.strip():
            return _page(400, error=_("Paste a record or choose a file."))
        response = _answer(data)
    except RequestEntityTooLarge:
        return _page(413, error=_("That is over the size limit. Use marc2rdf validate for larger files."))
    except InputError as error:
        return _page(400, error=say(error.text), text=request.form.get("text", ""))
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return _page(400, error=_("The compressed file is damaged."))
    response.headers["Cache-Control"] = "no-store"
    return response


def _page(status: int = 200, **shown: object) -> Response:
    shown.setdefault("level", view().settings.level)
    return Response(render_template("check.html", **shown), status)


def _upload(limit: int) -> bytes:
    upload = request.files.get("file")
    data = upload.read() if upload else request.form.get("text", "").encode()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    # The readers would unpack a second layer of gzip with no bound.
    if len(data) > limit or data.startswith(b"\x1f\x8b"):
        raise RequestEntityTooLarge
    return data


def _reading(data: bytes) -> Reading:
    stream = io.BytesIO(data)
    stream.name = _("Input")
    return Reading([stream])


def _answer(data: bytes) -> Response:
    settings, output = view().settings, choice("output", ("html", "csv", "ttl"))
    level = choice("level", LEVELS, settings.level)
    if output == "ttl":
        return Response(_turtle(data), mimetype="text/turtle")
    shapes = [catalog().path / name for name in settings.shapes]
    judging = Judging(Validator(base=settings.base, waive=settings.waive, shapes=shapes), level, None, True)
    tally = Tally(level)
    shown: list[tuple[object, ...]] = []

    def entries() -> Iterator[Entry]:
        for outcome in _reading(data).run(lambda record: (record, judging(record))):
            if outcome.status not in ("accepted", "rejected"):
                continue
            record, judged = outcome.payload or (None, unreadable(outcome.reason))
            entry = Entry(outcome.file, outcome.position, outcome.kind, outcome.id, judged)
            if len(shown) < _RECORDS_SHOWN and judged.verdict:
                findings = judged.verdict.findings
                shown.append((entry, *(display(record.tidied(), findings) if record else ([], findings))))
            yield entry

    if output == "csv":
        headers = {"Content-Disposition": "attachment; filename=check.csv"}
        return Response("".join(csv_report(entries(), language())), headers=headers, mimetype="text/csv")
    for entry in entries():
        tally.add(entry)
    turtle = _turtle(data).decode() if tally.records.total() <= _RECORDS_SHOWN else ""
    text = request.form.get("text", "")
    return _page(tally=tally, headlines=headlines(tally), shown=shown, turtle=turtle, text=text, level=level)


def _turtle(data: bytes) -> bytes:
    settings, output = view().settings, io.BytesIO()
    conversion = Conversion("ttl", view().iris, privacy=Privacy(settings.withhold, settings.publish))
    outcomes = _reading(data).run(conversion, unique_in="run")
    Document(conversion).write((each.payload for each in outcomes if each.payload), output)
    return output.getvalue()
