"""What a request works with: the catalogue, one snapshot of it, and the visitor's language."""

from contextlib import ExitStack
from typing import cast

from flask import Flask, current_app, g, request

from marc2rdf.catalog import Catalog, View
from marc2rdf.errors import Marc2RdfError
from marc2rdf.i18n import LANGUAGES
from marc2rdf.settings import Settings

LANGUAGE_COOKIE = "lang"
_LAST_PAGE = 1_000_000


def install(app: Flask, opened: Catalog) -> None:
    app.extensions["marc2rdf"] = opened
    app.teardown_appcontext(_close_view)
    app.context_processor(lambda: {"site": _settings(), "lang": language()})


def catalog() -> Catalog:
    return cast(Catalog, current_app.extensions["marc2rdf"])


def view() -> View:
    """Return the request's snapshot of the catalogue.

    It stays the same, so that a load cannot tear a page.
    """
    if "view" not in g:
        g.resources = ExitStack()
        g.view = g.resources.enter_context(catalog().view())
    return cast(View, g.view)


def language() -> str:
    """Return the visitor's language: `?lang=`, else the earlier choice, Accept-Language or Spanish."""
    if "language" not in g:
        accepted = [tag[:2].lower() for tag, quality in request.accept_languages if quality]
        preferences = (request.args.get("lang"), request.cookies.get(LANGUAGE_COOKIE), *accepted)
        g.language = next((code for code in preferences if code in LANGUAGES), "es")
    return cast(str, g.language)


def page_number(name: str = "page") -> int:
    return min(max(request.args.get(name, 1, type=int), 1), _LAST_PAGE)


def choice(name: str, options: tuple[str, ...], default: str = "") -> str:
    """Return a parameter that must be one of a few values; any other counts as absent."""
    value = request.values.get(name, "")
    return value if value in options else default or options[0]


def _settings() -> Settings | None:
    """Return the catalogue's settings, or None on the error page for a catalogue that cannot be opened."""
    try:
        return view().settings
    except Marc2RdfError:
        return None


def _close_view(_: BaseException | None) -> None:
    g.pop("view", None)
    if resources := g.pop("resources", None):
        resources.close()
