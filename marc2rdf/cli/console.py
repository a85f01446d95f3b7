"""Messages for the person at the terminal: standard logging, on standard error and in their language."""

import logging
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache

import click

from marc2rdf.i18n import LANGUAGES, Language, Text, legible, locale_language

ShowProgress = Callable[[Text, int, int | None], None]
PUBLISHING = Text("Publishing records", "Publicando registros")
_LANGUAGE_KEY = "marc2rdf.language"
# Records and file names end up in messages, and must not be able to drive the terminal.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")

# What a command itself tells the user is always shown. The rest of the package logs warnings, and with
# --verbose what it is doing.
log = logging.getLogger("marc2rdf.cli")
_package_log = logging.getLogger("marc2rdf")


class _Console(logging.Handler):
    """Writes each message in the command's language. What is logged in passing bears its time."""

    def __init__(self, ctx: click.Context) -> None:
        super().__init__()
        self._meta = ctx.meta
        self.is_serving = False

    def emit(self, record: logging.LogRecord) -> None:
        chosen = self._meta.get(_LANGUAGE_KEY) or locale_language()
        line = record.msg.to(chosen) if isinstance(record.msg, Text) else record.getMessage()
        formatter = logging.Formatter()
        if record.name != log.name and (self.is_serving or record.levelno < logging.WARNING):
            line = f"{formatter.formatTime(record)} {line}"
        if record.exc_info:
            line += "\n" + formatter.formatException(record.exc_info)
        print(printable(line), file=sys.stderr, flush=True)


@contextmanager
def logging_to_console(ctx: click.Context) -> Iterator[None]:
    """Show the log for as long as a command runs."""
    handler, root = _Console(ctx), logging.getLogger()
    log.setLevel(logging.INFO)
    root.addHandler(handler)
    try:
        yield
    finally:
        root.removeHandler(handler)
        _package_log.setLevel(logging.NOTSET)


def log_down_to(level: int) -> None:
    _package_log.setLevel(min(level, _package_log.getEffectiveLevel()))


def log_as_a_server() -> None:
    """Log each request too, and put the time on every line."""
    logging.getLogger("marc2rdf.requests").setLevel(logging.INFO)
    for handler in logging.getLogger().handlers:
        if isinstance(handler, _Console):
            handler.is_serving = True


def is_verbose() -> bool:
    return _package_log.isEnabledFor(logging.INFO)


def log_traceback() -> None:
    """With --debug, show the traceback of the error that is being handled."""
    _package_log.debug("", exc_info=True)


def choose_language(ctx: click.Context, chosen: str) -> None:
    ctx.meta[_LANGUAGE_KEY] = chosen


def language_asked_in(arguments: Sequence[str]) -> Language:
    """Return the language of a command line that has not been parsed, and may be too wrong to parse."""
    chosen = locale_language()
    for before, argument in zip(["", *arguments], arguments, strict=False):
        if argument == "--":
            break
        for each in LANGUAGES:
            if (before, argument) == ("--lang", each) or argument == f"--lang={each}":
                chosen = each
    return chosen


def language(ctx: click.Context | None = None) -> Language:
    ctx = ctx or click.get_current_context(silent=True)
    chosen: Language | None = ctx.meta.get(_LANGUAGE_KEY) if ctx else None
    return chosen or locale_language()


def translate(text: Text) -> str:
    return text.to(language())


def printable(line: str) -> str:
    return _CONTROL.sub("\ufffd", legible(line))


@contextmanager
def progress_bar() -> Iterator[ShowProgress]:
    """Give a function that takes what is being done, how much is done, and the total. It needs a terminal."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        task_for = cache(lambda work: bars.add_task(translate(work), total=None))
        yield lambda work, done, total: bars.update(task_for(work), completed=done, total=total)
