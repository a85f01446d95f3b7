"""The register of which rule reads which tag. Each rule carries an example: its test and its documentation.

A rule's docstring is a sentence, a blank line, some fields, and what they say: `→ work title/mainTitle = X`.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from marc2rdf.mapping.codes import scope
from marc2rdf.mapping.punctuation import each, joined, sentence
from marc2rdf.mapping.values import ADMIN, ENTITY, INSTANCE, WORK, Statement, Value, labelled
from marc2rdf.record import Field, Kind, Record

SUBJECTS = {"work": WORK, "instance": INSTANCE, "admin": ADMIN, "entity": ENTITY}
_NOT_LOCAL = [f"{number:02}" for number in range(89) if number % 10 != 9]
FieldRule = TypeVar("FieldRule", bound=Callable[[Field], Iterable[Statement]])
AnyRule = TypeVar("AnyRule", bound=Callable[..., Iterable[Statement]])
Given = Callable[[Field, Record], tuple[Hashable, ...]]


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """`say` takes the field; or the field and the record; or what `given` draws from the two."""

    tags: tuple[str, ...]
    say: Callable[..., Iterable[Statement]]
    doc: str
    reads_record: bool = False
    given: Given | None = None

    def run(self, field: Field, record: Record) -> Iterable[Statement]:
        if self.given:
            return self.say(*self.given(field, record))
        return self.say(field, record) if self.reads_record else self.say(field)


RULES: dict[Kind, defaultdict[str, list[Rule]]] = {
    "bibliographic": defaultdict(list),
    "authority": defaultdict(list),
}


def rule(tags: str) -> Callable[[FieldRule], FieldRule]:
    """It reads only its field. Tags after `auth:` are the authority format's; `1XX` is a whole block."""
    return lambda say: _register(tags, say)


def rule_in_context(tags: str, given: Given | None = None) -> Callable[[AnyRule], AnyRule]:
    """A rule that reads the record too. With `given`, it runs only once for the same arguments."""
    return lambda say: _register(tags, say, reads_record=True, given=given)


def _register(tags: str, say: AnyRule, *, reads_record: bool = False, given: Given | None = None) -> AnyRule:
    kind: Kind = "authority" if tags.startswith("auth:") else "bibliographic"
    made = Rule(tuple(tags.removeprefix("auth:").split()), say, say.__doc__ or "", reads_record, given)
    for tag in made.tags:
        for each_tag in [tag[0] + rest for rest in _NOT_LOCAL] if tag[1:] == "XX" else [tag]:
            RULES[kind][each_tag].append(made)
    return say


def text(spec: str, on: str, path: str, example: str, *, apart: bool = False, **more: Value) -> None:
    """An easy rule. The subfields of `250ab`, joined or `apart`, are a literal, or the label of a part.

    `path` is the property, then the part's class if there is one. `example` is `$a Given → What is said`.
    """
    schema, _, element = spec.rpartition(":")
    tag, codes = element[:3], element[3:]
    name, _, types = path.partition(" ")
    read = each if apart else sentence if tag[0] == "5" or (schema and tag[0] == "6") else joined

    def say(field: Field) -> list[Statement]:
        if not (found := read(field, codes)):
            return []
        return [(on, name, labelled(types, found, **more, **scope(field)) if types else found)]

    given, _, said = example.partition(" → ")
    subject = next(word for word, each_subject in SUBJECTS.items() if each_subject == on)
    fact = f"→ {subject} {name}{'/label' if types else ''} = {said}"
    listed = " ".join(f"${code}" for code in codes)
    summary = f"{listed}{', each apart' * apart}{f', as {types}' if types else ''}."
    say.__doc__ = f"{summary}\n\n{tag} ## {given}\n{fact}"
    _register(f"{schema}:{tag}" if schema else tag, say)
