"""Text that a user reads, in English and Spanish."""

import os
from typing import Literal, NamedTuple

Language = Literal["en", "es"]
LANGUAGES: tuple[Language, ...] = ("es", "en")


class Text(NamedTuple):
    """One message in both languages, so that none can be left untranslated."""

    en: str
    es: str

    def to(self, language: str) -> str:
        return self.es if language == "es" else self.en

    def format(self, **values: object) -> "Text":
        """Fill the {placeholders}; a value that is itself a Text follows the language."""
        en = {name: value.en if isinstance(value, Text) else value for name, value in values.items()}
        es = {name: value.es if isinstance(value, Text) else value for name, value in values.items()}
        return Text(self.en.format(**en), self.es.format(**es))

    def __str__(self) -> str:
        return self.to(locale_language())


def locale_language() -> Language:
    """Return Spanish where the locale is Spanish, else English."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "es" if value.lower().startswith("es") else "en"
    return "en"


def number(value: int) -> Text:
    """Return a count with each language's thousands separator."""
    grouped = f"{value:,}"
    return Text(grouped, grouped.replace(",", "."))
