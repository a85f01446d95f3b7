"""Commands and options with help in both languages, and the options that commands share."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from marc2rdf.cli.console import choose_language, language, log_down_to, translate
from marc2rdf.cli.safeguards import refuse_harmful_outputs
from marc2rdf.i18n import LANGUAGES, Text

Function = TypeVar("Function", bound=Callable[..., Any])

_HELP = Text("Show this message and exit.", "Muestra esta ayuda y termina.")
_VERSION = Text("Show the version and exit.", "Muestra la versión y termina.")
_USAGE_IN_SPANISH = {"OPTIONS": "OPCIONES", "COMMAND": "COMANDO", "ARGS": "ARGUMENTOS"}


class _Option(click.Option):
    def __init__(self, *args: Any, text: Text, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._text = text

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        self.help = translate(self._text)
        return super().get_help_record(ctx)


class BilingualCommand(click.Command):
    """A command whose line of usage and whose --help follow the user's language."""

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        pieces = super().collect_usage_pieces(ctx)
        if language(ctx) == "es":
            for english, spanish in _USAGE_IN_SPANISH.items():
                pieces = [piece.replace(english, spanish) for piece in pieces]
        return pieces

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        if help_option := super().get_help_option(ctx):
            help_option.help = _HELP.to(language(ctx))
        return help_option


class _Command(BilingualCommand):
    def __init__(self, *args: Any, text: Text, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._text = text

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.help = translate(self._text)
        super().format_help_text(ctx, formatter)

    def invoke(self, ctx: click.Context) -> Any:
        refuse_harmful_outputs(ctx.params)
        return super().invoke(ctx)


def option(*names: str, help: Text, **attributes: Any) -> Callable[[Function], Function]:
    return click.option(*names, cls=_Option, text=help, **attributes)


def subcommand(help: Text) -> Callable[[Callable[..., Any]], click.Command]:
    """Declare the `command` of a module. It takes the common options, which `console` then follows."""
    return lambda function: click.command(cls=_Command, text=help)(common_options(function))


def together(*options: Callable[[Function], Function]) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        for each in reversed(options):
            function = each(function)
        return function

    return decorate


_language_option = option(
    "--lang",
    type=click.Choice(LANGUAGES),
    is_eager=True,
    expose_value=False,
    callback=lambda ctx, _, chosen: choose_language(ctx, chosen) if chosen else None,
    help=Text(
        "The language of messages and reports. Default: the locale's.",
        "El idioma de los mensajes y los informes. Por omisión, el del sistema.",
    ),
)
_verbose_option = option(
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=lambda _ctx, _option, is_given: log_down_to(logging.INFO) if is_given else None,
    help=Text("Log each step, and every warning.", "Informa de cada paso y de todas las advertencias."),
)
_debug_option = option(
    "--debug",
    is_flag=True,
    expose_value=False,
    callback=lambda _ctx, _option, is_given: log_down_to(logging.DEBUG) if is_given else None,
    help=Text(
        "As --verbose, with the traceback of each fault.", "Como --verbose, con la traza de cada falla."
    ),
)
common_options = together(_language_option, _verbose_option, _debug_option)
version_option = click.version_option(package_name="marc2rdf", cls=_Option, text=_VERSION)
settings_option = option(
    "--catalog",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help=Text(
        "Use this catalogue's settings. Default: none.",
        "Usa los ajustes de este catálogo. Por omisión, ninguno.",
    ),
)
catalog_option = option(
    "--catalog",
    type=click.Path(path_type=Path),
    default="catalog",
    metavar="DIR",
    help=Text(
        "The catalogue's folder. Default: ./catalog.", "La carpeta del catálogo. Por omisión, ./catalog."
    ),
)
base_option = option(
    "--base",
    metavar="IRI",
    help=Text(
        "The address under which IRIs are minted. Default: the catalogue's, else http://localhost:8000/.",
        "La dirección bajo la que se crean los IRI. Por omisión, la del catálogo o http://localhost:8000/.",
    ),
)
store_option = option(
    "--store",
    type=click.Choice(("oxigraph", "virtuoso")),
    help=Text(
        "Where the graph is kept. Default: the catalogue's, else oxigraph.",
        "Dónde se guarda el grafo. Por omisión, donde lo tenga el catálogo, o en oxigraph.",
    ),
)
output_option = option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, dir_okay=False, allow_dash=True),
    metavar="OUT",
    help=Text(
        "The file to write; .gz compresses. Default: standard output.",
        "El archivo de salida; con .gz se comprime. Por omisión, la salida estándar.",
    ),
)
include_private_option = option(
    "--include-private",
    is_flag=True,
    help=Text(
        "Include suppressed records and the fields that are withheld from the public.",
        "Incluye los registros suprimidos y los campos que no se muestran al público.",
    ),
)
jobs_option = option(
    "--jobs",
    type=click.IntRange(0, 1024),
    default=0,
    metavar="N",
    help=Text("Worker processes. Default: one a core.", "Procesos de trabajo. Por omisión, uno por núcleo."),
)
