"""Text that a user reads, in English and Spanish."""

import errno
import os
import re
from functools import cache
from typing import Literal, NamedTuple

Language = Literal["en", "es"]
LANGUAGES: tuple[Language, ...] = ("es", "en")
# The low ten bits of a Windows language id, which are the same for the Spanish of every country.
_WINDOWS_LANGUAGE_BITS, _WINDOWS_SPANISH = 0x3FF, 0x0A
# Python gives the operating system's errors in English, whatever the locale.
_SYSTEM_ERRORS = {
    os.strerror(code): spanish
    for code, spanish in {
        errno.ENOENT: "No existe el archivo o la carpeta",
        errno.EACCES: "Permiso denegado",
        errno.EPERM: "Operación no permitida",
        errno.EISDIR: "Es una carpeta",
        errno.ENOTDIR: "No es una carpeta",
        errno.EEXIST: "El archivo ya existe",
        errno.ENOTEMPTY: "La carpeta no está vacía",
        errno.ENOSPC: "No queda espacio en el disco",
        errno.EDQUOT: "Se superó la cuota de disco",
        errno.EFBIG: "El archivo es demasiado grande",
        errno.EROFS: "El sistema de archivos es de solo lectura",
        errno.ENAMETOOLONG: "El nombre del archivo es demasiado largo",
        errno.ELOOP: "Demasiados niveles de enlaces simbólicos",
        errno.EMFILE: "Demasiados archivos abiertos",
        errno.EIO: "Error de entrada o salida",
        errno.EBUSY: "El dispositivo o el recurso está ocupado",
        errno.EINVAL: "Argumento no válido",
        errno.ENOMEM: "No hay memoria suficiente",
        errno.EADDRINUSE: "La dirección ya está en uso",
        errno.EADDRNOTAVAIL: "La dirección no está disponible",
        errno.ECONNREFUSED: "Conexión rechazada",
        errno.ECONNRESET: "El otro extremo cortó la conexión",
        errno.ETIMEDOUT: "Se agotó el tiempo de la conexión",
        errno.ENETUNREACH: "La red es inaccesible",
        errno.EHOSTUNREACH: "No hay ruta hacia el servidor",
    }.items()
}
# How Python holds the bytes of a file name or an argument that are not UTF-8.
_UNDECODED_BYTES = re.compile("[\udc80-\udcff]+")


class Text(NamedTuple):
    """One message in both languages, so that none can be left untranslated."""

    en: str
    es: str

    def to(self, language: str) -> str:
        return self.es if language == "es" else self.en

    def format(self, **values: object) -> "Text":
        """Fill the {placeholders}. A Text follows the language, and so does a common error of the system."""
        en = {name: value.en if isinstance(value, Text) else value for name, value in values.items()}
        es = {name: _in_spanish(value) for name, value in values.items()}
        return Text(legible(self.en.format(**en)), legible(self.es.format(**es)))

    def __str__(self) -> str:
        return self.to(locale_language())


def _in_spanish(value: object) -> object:
    if isinstance(value, Text):
        return value.es
    if isinstance(value, OSError):
        message = str(value)
        for english, spanish in _SYSTEM_ERRORS.items():
            message = message.replace(english, spanish)
        return message
    return _SYSTEM_ERRORS.get(value, value) if isinstance(value, str) else value


def locale_language() -> Language:
    """Return Spanish where the locale or, failing that, Windows is in Spanish; else English."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "es" if value.lower().startswith("es") else "en"
    return _windows_language()


@cache
def _windows_language() -> Language:
    """Return the language of Windows' own menus. Any other system gives English."""
    try:
        import ctypes

        identifier = vars(ctypes)["windll"].kernel32.GetUserDefaultUILanguage()
    except (ImportError, KeyError):
        return "en"
    return "es" if identifier & _WINDOWS_LANGUAGE_BITS == _WINDOWS_SPANISH else "en"


def legible(text: str) -> str:
    """Return a text with any bytes that were not UTF-8, as in an old file name, read as Windows-1252."""
    return _UNDECODED_BYTES.sub(
        lambda found: found[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def number(value: int) -> Text:
    """Return a count with each language's thousands separator."""
    grouped = f"{value:,}"
    return Text(grouped, grouped.replace(",", "."))
