"""Click's own messages and headings in Spanish. Click asks gettext for them, but ships no translation."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

# By Click's English, whose wording varies a little between its versions.
SPANISH = {
    "Usage:": "Uso:",
    "Options": "Opciones",
    "Aborted!": "Interrumpido.",
    "Try '{command} {option}' for help.": "Para ver la ayuda, ejecute '{command} {option}'.",
    "Missing command.": "Falta el comando.",
    "Missing argument": "Falta el argumento",
    "Missing option": "Falta la opción",
    "No such command {name!r}.": "No existe el comando {name!r}.",
    "No such option {name!r}.": "No existe la opción {name!r}.",
    "No such option: {name}": "No existe la opción {name}.",
    "Did you mean {possibility}?": "¿Quiso decir {possibility}?",
    "(Did you mean one of: {possibilities}?)": "(¿Quiso decir alguna de estas: {possibilities}?)",
    "(Possible options: {possibilities})": "(Opciones posibles: {possibilities})",
    "Got unexpected extra argument ({args})": "Sobra un argumento ({args})",
    "Got unexpected extra arguments ({args})": "Sobran argumentos ({args})",
    "Option {name!r} requires an argument.": "La opción {name!r} necesita un valor.",
    "Option {name!r} does not take a value.": "La opción {name!r} no lleva valor.",
    "Invalid value: {message}": "Valor no válido: {message}",
    "Invalid value for {param_hint}: {message}": "Valor no válido para {param_hint}: {message}",
    "Choose from:\n\t{choices}": "Elija entre:\n\t{choices}",
    "{value!r} is not {choice}.": "{value!r} no es {choice}.",
    "{value!r} is not one of {choices}.": "{value!r} no está entre {choices}.",
    "{value!r} is not a valid {number_type}.": "{value!r} no es un número que se admita aquí.",
    "{value} is not in the range {range}.": "{value} está fuera del intervalo {range}.",
    "{name} {filename!r} does not exist.": "{filename!r} no existe.",
    "{name} {filename!r} is a file.": "{filename!r} es un archivo, no una carpeta.",
    "{name} {filename!r} is a directory.": "{filename!r} es una carpeta, no un archivo.",
    "{name} {filename!r} is not readable.": "{filename!r} no se puede leer.",
    "{name} {filename!r} is not writable.": "{filename!r} no se puede escribir.",
}
_MODULES = (click.core, click.exceptions, click.formatting, click.parser, click.types)


@contextmanager
def click_speaking(language: str) -> Iterator[None]:
    """Give Click our translations for as long as the block lasts.

    gettext itself would need a compiled catalogue, and follows only the environment, not --lang.
    """
    table = SPANISH if language == "es" else {}

    def gettext(message: str) -> str:
        return table.get(message, message)

    def ngettext(one: str, several: str, count: int) -> str:
        return gettext(one if count == 1 else several)

    ours = {"_": gettext, "ngettext": ngettext}
    theirs = [
        (vars(module), name, vars(module)[name])
        for module in _MODULES
        for name in ours
        if name in vars(module)
    ]
    for names, name, _ in theirs:
        names[name] = ours[name]
    try:
        yield
    finally:
        for names, name, original in theirs:
            names[name] = original
