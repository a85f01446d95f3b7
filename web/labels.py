"""Words for the codes that the catalogue gives, and figures in the reader's language."""

import re
from functools import cache

from flask import Flask
from flask_babel import gettext as _
from jinja2 import pass_context

from marc2rdf.language import Text, number
from marc2rdf.reports.wording import WORDS, share
from marc2rdf.vocab import table
from marc2rdf.web.context import language, view
from marc2rdf.web.links import tag_path
from marc2rdf.web.published import term_label

_ACRONYM = re.compile(r"\b(is[bs]n|marc|coden|gpo|lc|nlm|nal|cdu|udc)\b", re.IGNORECASE)


def install(app: Flask) -> None:
    app.jinja_env.filters.update(
        say=say,
        # Without a context, Jinja would work out "title"|word once, in the first visitor's language.
        word=pass_context(lambda _context, key: word(key)),
        number=lambda value: say(number(value)),
        share=lambda part, whole: say(share(part, whole)),
        role=role_name,
        language_name=language_name,
        entity_type=entity_type,
    )
    app.add_template_global(facet_label)
    app.add_template_global(field_label)


def say(text: Text | str | None) -> str:
    return text.to(language()) if isinstance(text, Text) else text or ""


def word(key: str | None) -> str:
    """A level, a material or a heading, in the words that the reports use."""
    return say(WORDS.get(key or "", key))


def language_name(code: str) -> str:
    return _code_label("languages", code)


def role_name(role: str) -> str:
    own = {
        "subject": _("Subject"),
        "genre": _("Genre or form"),
        "series": _("Series"),
        "expression": _("Edition or translation"),
        "related": _("Related work"),
    }
    return own.get(role) or _code_label("relators", role)


def entity_type(name: str) -> str:
    names: dict[str, str] = {
        "Person": _("Person"),
        "Family": _("Family"),
        "Organization": _("Organization"),
        "Meeting": _("Meeting"),
        "Place": _("Place"),
        "GenreForm": _("Genre or form"),
        "Hub": _("Uniform title or series"),
        "Agent": _("Name"),
    }
    return str(names.get(name.rpartition(" ")[2], _("Subject")))


def facet_label(facet: str, value: str, label: str | Text = "") -> str:
    if facet == "language":
        return language_name(value)
    if facet in ("material", "level"):
        return word(value)
    if facet == "decade":
        return f"{value}–{value[:-1]}9"
    if not label and (heading := view().headings([value]).get(value)):
        return heading.label
    return say(label) or value


def field_label(prefix: str, tag: str) -> str:
    """The tables print the names of fields in capitals; acronyms apart, a page does not shout."""
    label = term_label(tag_path(prefix, tag), view().iris.base, language())
    return _ACRONYM.sub(lambda word: word[0].upper(), label.capitalize()) if label.isupper() else label


def _code_label(code_list: str, code: str) -> str:
    return say(_code_labels(code_list).get(code, code))


@cache
def _code_labels(code_list: str) -> dict[str, Text]:
    return {row["code"]: Text(row["en"], row["es"]) for row in table(code_list)}
