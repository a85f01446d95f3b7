"""Messages for the person at the terminal, on standard error and in their language."""

import re
import sys

import click

from marc2rdf.language import Language, Text, locale_language

_LANGUAGE_KEY = "marc2rdf.language"
# Records and file names end up in messages, and must not be able to drive the terminal.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def choose_language(ctx: click.Context, chosen: str) -> None:
    ctx.meta[_LANGUAGE_KEY] = chosen


def language() -> Language:
    ctx = click.get_current_context(silent=True)
    chosen: Language | None = ctx.meta.get(_LANGUAGE_KEY) if ctx else None
    return chosen or locale_language()


def translate(text: Text) -> str:
    return text.to(language())


def printable(line: str) -> str:
    return _CONTROL.sub("\ufffd", line)


def tell(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def say(text: Text) -> None:
    tell(translate(text))
