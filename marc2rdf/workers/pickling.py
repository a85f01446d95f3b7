"""Quick pickling for the classes of which workers send one for each record."""

import copyreg
from dataclasses import fields
from operator import attrgetter
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type[Any])


def pickled_as_arguments(cls: Class) -> Class:
    """Pickle would name each field of a dataclass with slots, and set them one by one."""
    arguments = attrgetter(*(each.name for each in fields(cls)))
    copyreg.pickle(cls, lambda instance: (cls, arguments(instance)))
    return cls
