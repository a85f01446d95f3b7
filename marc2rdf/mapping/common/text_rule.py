"""The rule that takes one line: the text of some subfields, as a literal or as the label of a part."""

from marc2rdf.mapping.common.codes import scope
from marc2rdf.mapping.engine.rule import SUBJECTS, calling_place, declare
from marc2rdf.marc.punctuation import each, joined, sentence
from marc2rdf.marc.record import Field
from marc2rdf.rdf.terms import class_term, property_term
from marc2rdf.rdf.values import Statement, Value, labelled

_SUBJECT_NAMES = {subject: name for name, subject in SUBJECTS.items()}


def text(spec: str, on: str, path: str, example: str = "", *, apart: bool = False, **more: Value) -> None:
    """Declare a rule for the subfields of `spec`, such as `250ab`: joined, or each `apart`.

    `path` is the property, then the part's class if there is one; `more` are other properties of that part.
    `example` is `$a What is given → What comes of it`.
    """
    schema, colon, element = spec.rpartition(":")
    tag, codes = element[:3], element[3:].replace("$", "").replace(" ", "")
    if not codes:
        raise ValueError(f"{spec!r} names no subfield, as '{spec}a' would")
    name, _, types = path.partition(" ")
    for each_property in (name, *more):
        property_term(each_property)
    for each_class in types.split():
        class_term(each_class)
    is_note = tag[0] == "5" or (schema == "auth" and tag[0] == "6")
    read = each if apart else sentence if is_note else joined

    def statements(field: Field) -> list[Statement]:
        if not (found := read(field, codes)):
            return []
        return [(on, name, labelled(types, found, **more, **scope(field)) if types else found)]

    statements.__name__ = spec
    statements.__doc__ = _summary(codes, apart, types)
    if example:
        given, _, expected = example.replace(" -> ", " → ").partition(" → ")
        fact = f"→ {_SUBJECT_NAMES[on]} {name}{'/label' if types else ''} = {expected}"
        statements.__doc__ += f"\n\n{tag} ## {given}\n{fact}"
    declare(schema + colon + tag, statements, calling_place())


def _summary(codes: str, apart: bool, types: str) -> str:
    pieces = [" ".join(f"${code}" for code in codes)]
    if apart:
        pieces.append("each apart")
    if types:
        pieces.append(f"as {types}")
    return ", ".join(pieces) + "."
