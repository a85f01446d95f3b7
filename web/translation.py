"""Flask-Babel over the .po file itself, so that no installation needs a compiling step."""

import io
from functools import cache
from importlib.resources import files

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import NullTranslations, Translations
from flask import Flask
from flask_babel import Babel, Domain

from marc2rdf.web.context import language


class _PoDomain(Domain):  # type: ignore[misc]
    def get_translations(self) -> NullTranslations:
        return _spanish() if language() == "es" else NullTranslations()


def install(app: Flask) -> None:
    Babel(app, locale_selector=language).domain_instance = _PoDomain()


@cache
def _spanish() -> Translations:
    compiled = io.BytesIO()
    with (files("marc2rdf.web") / "translations" / "es.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return Translations(compiled)
