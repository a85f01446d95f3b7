"""Tells the errors that cost one record from those that must stop the run."""

import traceback
from typing import NamedTuple

from marc2rdf.errors import Marc2RdfError, RecordError
from marc2rdf.i18n import Text

_UNEXPECTED = Text(
    "It could not be processed ({error}). Please report this fault.",
    "No se pudo procesar ({error}). Por favor, informe de esta falla.",
)


class Failure(NamedTuple):
    """Why one record failed. Where code was at fault and not the data, `traceback` is for `--debug`."""

    reason: Text
    traceback: str = ""


def failure_of(error: Exception) -> Failure:
    """Return the failure that an error stands for, or raise it again if it is not about one record."""
    if isinstance(error, RecordError):
        cause = error.__cause__
        return Failure(error.text, "".join(traceback.format_exception(cause)) if cause else "")
    if isinstance(error, Marc2RdfError | OSError | MemoryError):
        raise error
    return Failure(_UNEXPECTED.format(error=repr(error)), "".join(traceback.format_exception(error)))
