"""A rule, how it is declared, and a set of rules by the tags that they read.

A rule's docstring is its test and its documentation: a sentence, a blank line, some fields, and the facts
that they give, as in `→ work title/mainTitle = X`.
"""

import inspect
import re
import traceback
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple, TypeVar

from marc2rdf.errors import Marc2RdfError, RecordError, RulesError
from marc2rdf.i18n import Text
from marc2rdf.mapping.engine.twins import paired
from marc2rdf.marc.record import Field, Kind, Record
from marc2rdf.marc.twins import with_twins
from marc2rdf.rdf.terms import UnknownTermError
from marc2rdf.rdf.values import ADMIN, ENTITY, INSTANCE, WORK, Statement

SUBJECTS = {"work": WORK, "instance": INSTANCE, "admin": ADMIN, "entity": ENTITY}
FieldFunction = TypeVar("FieldFunction", bound=Callable[[Field], Iterable[Statement]])
AnyFunction = TypeVar("AnyFunction", bound=Callable[..., Iterable[Statement]])
Arguments = Callable[[Field, Record], tuple[Hashable, ...]]

# The last two digits of the tags that `1XX` stands for: all but the local ones, which have a 9.
_BLOCK = [f"{number:02}" for number in range(89) if number % 10 != 9]
# `95X` is refused: it looks like a block, as in `withhold`, but no field has that tag.
_TAG = re.compile(r"\dXX|(?!\d\d[Xx]|\d[Xx])[0-9A-Za-z]{3}")
_FAILED = Text(
    "The rule `{rule}` ({place}) failed on field {tag}: {error}",
    "La regla `{rule}` ({place}) falló en el campo {tag}: {error}",
)
_MISSPELT = Text("{place}, rule `{rule}`: {cause}", "{place}, regla `{rule}`: {cause}")
_BAD_TAGS = Text(
    "{place}: {tags!r} is not a list of tags, such as '590 591', '6XX' or 'auth:680'.",
    "{place}: {tags!r} no es una lista de etiquetas, como '590 591', '6XX' o 'auth:680'.",
)


class Place(NamedTuple):
    """Where a rule is declared."""

    module: str
    file: str
    line: int

    @property
    def text(self) -> Text:
        """The file and the line. One of our files is named from the top of the package."""
        is_ours = self.module.startswith("marc2rdf.")
        file = self.module.replace(".", "/") + PurePath(self.file).suffix if is_ours else self.file
        return Text(f"{file}, line {self.line}", f"{file}, línea {self.line}")


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """A function from a field to statements.

    It takes the field; with `reads_record`, the record too; or else what `arguments` draws from the two.
    """

    name: str
    place: Place
    kind: Kind
    tags: tuple[str, ...]
    function: Callable[..., Iterable[Statement]]
    reads_record: bool = False
    arguments: Arguments | None = None

    def statements(self, field: Field, twins: Sequence[Field], record: Record) -> list[Statement]:
        """Return the statements for a field, with the text of its 880s beside its own."""
        try:
            statements = list(self._run(field, record))
            for twin in twins:
                statements = paired(statements, list(self._run(twin, record)))
        except Exception as error:
            raise self.failure(error, field.tag) from error
        return statements

    def failure(self, error: Exception, tag: str) -> Marc2RdfError:
        """Return the error to raise. A misspelt term stops the run; any other fault costs only the record."""
        if isinstance(error, UnknownTermError):
            return RulesError(_MISSPELT.format(place=self.place.text, rule=self.name, cause=error.text))
        place = self.place._replace(line=failing_line(error, self.place.file) or self.place.line)
        return RecordError(_FAILED.format(rule=self.name, place=place.text, tag=tag, error=repr(error)))

    def _run(self, field: Field, record: Record) -> Iterable[Statement]:
        if self.arguments:
            return self.function(*self.arguments(field, record))
        return self.function(field, record) if self.reads_record else self.function(field)


class Removal(NamedTuple):
    """The order to drop the rules that were declared so far for some tags."""

    place: Place
    kind: Kind
    tags: tuple[str, ...]


Declaration = Rule | Removal


class RuleSet:
    """Rules by the kind of record and the tag that they read."""

    def __init__(self, declarations: Iterable[Declaration]) -> None:
        self.by_tag: dict[Kind, dict[str, list[Rule]]] = {"bibliographic": {}, "authority": {}}
        for each in declarations:
            for tag in expanded(each.tags):
                if isinstance(each, Rule):
                    self.by_tag[each.kind].setdefault(tag, []).append(each)
                else:
                    self.by_tag[each.kind].pop(tag, None)

    def all(self) -> list[Rule]:
        """Return each rule once."""
        return list(
            dict.fromkeys(each for tags in self.by_tag.values() for rules in tags.values() for each in rules)
        )

    def statements(self, record: Record) -> Iterator[Statement]:
        """Yield every statement that the rules give for a record."""
        for field, twins in fields_with_leader(record):
            for each in self.by_tag[record.kind].get(field.tag, ()):
                yield from each.statements(field, twins, record)


_declarations: list[Declaration] = []


def rule(tags: str) -> Callable[[FieldFunction], FieldFunction]:
    """Declare a rule that reads only its field. `auth:` starts authority tags; `1XX` is a whole block."""
    place = calling_place()
    return lambda function: declare(tags, function, place)


def rule_in_context(tags: str, arguments: Arguments | None = None) -> Callable[[AnyFunction], AnyFunction]:
    """Declare a rule that reads the record too. With `arguments`, it runs once for the same arguments."""
    place = calling_place()
    return lambda function: declare(tags, function, place, reads_record=True, arguments=arguments)


def drop_rules(tags: str) -> None:
    """Drop the rules declared so far for these tags, so that a library's own can take their place."""
    place = calling_place()
    _declarations.append(Removal(place, *_kind_and_tags(tags, place)))


def declare(
    tags: str,
    function: AnyFunction,
    place: Place,
    *,
    reads_record: bool = False,
    arguments: Arguments | None = None,
) -> AnyFunction:
    kind, listed = _kind_and_tags(tags, place)
    _declarations.append(Rule(function.__name__, place, kind, listed, function, reads_record, arguments))
    return function


def declared_in(package: str) -> list[Declaration]:
    """Return what a module, or the modules of a package, declared, in order."""
    return [each for each in _declarations if f"{each.place.module}.".startswith(f"{package}.")]


def forget_declared_in(module: str) -> None:
    _declarations[:] = [each for each in _declarations if each.place.module != module]


def calling_place() -> Place:
    """Return the place from which the caller of this function was called."""
    frame = inspect.currentframe()
    assert frame and frame.f_back and frame.f_back.f_back
    caller = frame.f_back.f_back
    return Place(caller.f_globals["__name__"], caller.f_code.co_filename, caller.f_lineno)


def failing_line(error: BaseException, file: str) -> int:
    """Return the last line of a file that an error passed through, or 0."""
    lines = [
        line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == file
    ]
    return lines[-1] if lines else 0


def expanded(tags: Iterable[str]) -> list[str]:
    """Return the tags, with each of a block in place of `1XX`."""
    return [
        each for tag in tags for each in ([tag[0] + rest for rest in _BLOCK] if tag[1:] == "XX" else [tag])
    ]


def fields_with_leader(record: Record) -> list[tuple[Field, Sequence[Field]]]:
    """Return what rules read: the leader, as the field LDR, and each field with its 880s."""
    return [(Field("LDR", data=record.leader), ()), *with_twins(record)]


def _kind_and_tags(tags: str, place: Place) -> tuple[Kind, tuple[str, ...]]:
    listed = tuple(tags.removeprefix("auth:").split()) if isinstance(tags, str) else ()
    if not listed or not all(_TAG.fullmatch(tag) for tag in listed):
        raise RulesError(_BAD_TAGS.format(place=place.text, tags=tags))
    return "authority" if tags.startswith("auth:") else "bibliographic", listed
