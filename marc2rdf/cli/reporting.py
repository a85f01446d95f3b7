"""What `validate` and `report` share: their flags, and writing the report."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from marc2rdf.cli.console import language, printable, say
from marc2rdf.cli.options import include_private_option, option, output_option, together
from marc2rdf.cli.output import open_output, suffix_of
from marc2rdf.iris import Iris
from marc2rdf.language import Text
from marc2rdf.privacy import Privacy
from marc2rdf.settings import LEVELS, Settings

if TYPE_CHECKING:
    from marc2rdf.reports.judging import Judging
    from marc2rdf.reports.tally import Entry, Tally

_SUFFIXES = {".txt": "text", ".csv": "csv", ".json": "json", ".html": "html", ".ttl": "shacl"}

report_options = together(
    output_option,
    option(
        "--level",
        type=click.Choice(LEVELS),
        help=Text("The level to reach. Default: full.", "El nivel exigido. Por omisión, full (completo)."),
    ),
    option(
        "--report",
        type=click.Choice(list(_SUFFIXES.values())),
        help=Text(
            "The kind of report. Default: by the suffix of -o, else text.",
            "El tipo de informe. Por omisión, según la extensión de -o; si no, text.",
        ),
    ),
    option(
        "--waive",
        multiple=True,
        metavar="RULE",
        help=Text("Count this rule as a warning, such as 040c.", "Cuenta esta regla como advertencia: 040c."),
    ),
    option(
        "--shapes",
        multiple=True,
        metavar="FILE",
        help=Text("Add the library's own SHACL shapes.", "Agrega formas SHACL propias de la biblioteca."),
    ),
    option(
        "--engine",
        type=click.Choice(["compiled", "pyshacl"]),
        default="compiled",
        help=Text(
            "What runs the shapes. Default: compiled.", "El motor que las evalúa. Por omisión, compiled."
        ),
    ),
    option(
        "--strict", is_flag=True, help=Text("Warnings fail the run too.", "Las advertencias también cuentan.")
    ),
    include_private_option,
)


def write_report(
    judge: "Callable[[Judging], Iterable[Entry]]",
    settings: Settings,
    flags: dict[str, Any],
    add_up: "Callable[[Judging], Iterable[Tally]] | None" = None,
) -> int:
    """Run `judge` with the task that the flags and settings ask for. Gives the exit status.

    The text report needs only totals, which `add_up` gives more quickly.
    """
    from marc2rdf.conformance import Validator
    from marc2rdf.reports import streams
    from marc2rdf.reports.judging import Judging
    from marc2rdf.reports.tally import Tally
    from marc2rdf.reports.text import text_report
    from marc2rdf.reports.wording import headlines

    kind = flags["report"] or _SUFFIXES.get(suffix_of(flags["output"]), "text")
    level = flags["level"] or settings.level
    shapes = [Path(each) for each in (*settings.shapes, *flags["shapes"])]
    waive = (*settings.waive, *flags["waive"])
    validator = Validator(base=settings.base, waive=waive, shapes=shapes, engine=flags["engine"])
    for notice in validator.notices:
        say(notice)
    is_public = kind == "html" and not flags["include_private"]
    privacy = Privacy(settings.withhold, settings.publish) if is_public else None
    tally = Tally(level, tuple(sorted(validator.waived)), tuple(validator.unjudged))
    task = Judging(validator, level, privacy, kind == "html", kind == "shacl")

    def counted() -> "Iterator[Entry]":
        for entry in judge(task):
            tally.add(entry)
            yield entry

    def summary() -> Iterator[str]:
        if kind == "text" and add_up:
            for totals in add_up(task):
                tally.add_totals(totals)
        else:
            deque(counted(), maxlen=0)
        if kind == "html":
            from marc2rdf.reports.html import html_report

            yield html_report(tally, language())
        else:
            yield printable(text_report(tally, language()))

    listings = {
        "csv": streams.csv_report(counted(), language()),
        "json": streams.json_report(counted(), tally, language()),
        "shacl": streams.shacl_report(counted(), Iris(settings.base)),
    }
    with open_output(flags["output"]) as output:
        output.writelines(chunk.encode(errors="replace") for chunk in listings.get(kind) or summary())
    if kind != "text" or flags["output"]:
        for line in headlines(tally):
            say(line)
    return int(tally.fails(strict=flags["strict"]))
