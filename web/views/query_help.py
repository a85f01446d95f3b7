"""What helps to write a query: the diagram of the model, and the editor's files."""

from flask import Blueprint, Response, abort, render_template

from marc2rdf.web import editor
from marc2rdf.web.context import catalog
from marc2rdf.web.display.model import arrows, term_url

blueprint = Blueprint("query_help", __name__)


@blueprint.get("/model")
def model() -> str:
    return render_template("model.html", arrows=arrows(), term_url=term_url)


@blueprint.get("/static/vendor/<name>")
def editor_file(name: str) -> Response:
    folder = editor.installed_folder(catalog().path)
    if not folder or name not in editor.SHA256:
        abort(404)
    media_type = "text/css" if name.endswith(".css") else "text/javascript"
    return Response((folder / name).read_bytes(), mimetype=media_type)
