"""Writes an expression so that Virtuoso gives it the value that the standard does.

Each rewriting is standard SPARQL with the same meaning, except those under `is_virtuoso`.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text
from marc2rdf.stores.query_tree import (
    COMPARISONS,
    LOGICAL,
    Brackets,
    Call,
    Exists,
    Expression,
    Operation,
    is_variable,
)
from marc2rdf.stores.standard_query import string_token, string_value

XSD = "http://www.w3.org/2001/XMLSchema#"
TOO_DEEP = Text(
    "The query is nested too deeply. Give its parts names with BIND.",
    "La consulta tiene demasiados niveles anidados. Dé nombre a sus partes con BIND.",
)
# An IRI has no language, so this is an error, and one at which Virtuoso goes on.
_ERROR = "LANG(<urn:marc2rdf:error>)"
_LANGUAGE_STRING = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"
# Some rewritings repeat an argument, and so double a text at each level.
_MOST_CHARACTERS = 2_000_000
AGGREGATES = ("AVG", "COUNT", "GROUP_CONCAT", "MAX", "MIN", "SAMPLE", "SUM")
_AGGREGATE = re.compile(rf"\b({'|'.join(AGGREGATES)})(_DISTINCT)?\(")
_TESTS = (
    *("!", "BOUND", "CONTAINS", "ISBLANK", "ISIRI", "ISLITERAL", "ISNUMERIC", "ISURI", "LANGMATCHES"),
    *("REGEX", "SAMETERM", "STRENDS", "STRSTARTS"),
)
_ORDERINGS = ("<", ">", "<=", ">=")
_HASHES = ("MD5", "SHA1", "SHA256", "SHA384", "SHA512")
# With an unbound argument, Virtuoso gives these a value or ends the query.
_CARELESS = ("CONCAT", "DAY", "HOURS", "IF", "LANG", "MINUTES", "MONTH", "SECONDS", "TIMEZONE", "TZ", "YEAR")
_KEEPING_LANGUAGE = ("LCASE", "REPLACE", "SUBSTR", "UCASE")
# Virtuoso makes one value for all rows and all calls, unless they differ in arguments that it then ignores.
FRESH = {
    "RAND": "(bif:rnd(1000000000, {}) / 1e9)",
    "STRUUID": "LCASE(bif:uuid({}))",
    "UUID": 'IRI(CONCAT("urn:uuid:", LCASE(bif:uuid({}))))',
    "BNODE": 'IRI(CONCAT("_:", bif:uuid({})))',
}
_SAME_IN_BYTES = re.compile(r"(?:[A-Za-z0-9 /:#_,;=^$|()*+?-]|\\[.?])*")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
_CLASS_ESCAPE = re.compile(r"\\[wWbBdDsS]")
_SPACE_OUTSIDE_CLASSES = re.compile(r"(\\.|\[(?:\\.|[^]\\])*+\]?)|[ \t\r\n]", re.S)
_DOUBLE = re.compile(rf"\d[eE][+-]?\d+(?![\w>\"])|{XSD}(?:double|float)>|\bRAND\(")


class Context(NamedTuple):
    """What holds for a whole query."""

    is_virtuoso: bool
    base: str
    # The variables that get their value from an expression.
    assigned: frozenset[str]
    # Numbers for the calls that must each give a value of their own.
    calls: Iterator[int]


@dataclass(frozen=True)
class ExpressionWriter:
    """Writes the expressions at one place in a query."""

    context: Context
    is_grouped: bool
    # The variables whose values tell one row from another.
    row: list[str]
    # Writes a group, given the keywords before it.
    pattern: Callable[[Brackets, str], str]

    def assignment(self, node: Expression) -> str:
        """Write an expression whose value a variable gets."""
        text = self.value(node)
        source, loses_language = node, False
        while isinstance(source, Call) and source.name in _KEEPING_LANGUAGE:
            loses_language |= source.name == "REPLACE"
            source = source.arguments[0]
        if loses_language and self.context.is_virtuoso and is_variable(source):
            return f"IF(STRLEN(LANG({source})) > 0, STRLANG(STR({text}), LANG({source})), {text})"
        return text

    def condition(self, node: Expression) -> str:
        """Write a FILTER. Virtuoso would let the negation of an error pass."""
        if isinstance(node, Call) and not node.name:
            return self.condition(node.arguments[0])
        if isinstance(node, Operation) and node.operators[0] in LOGICAL:
            return f" {node.operators[0]} ".join(f"({self.condition(each)})" for each in node.operands)
        is_negation = isinstance(node, Call) and node.name == "!"
        is_negation |= isinstance(node, Operation) and node.operators[0] == "NOT IN"
        return " && ".join([*(_are_bound(node) if is_negation else []), self.plain(node)])

    def value(self, node: Expression) -> str:
        """Write an expression whose type matters: Virtuoso's truth values are integers until cast."""
        text = self.plain(node)
        return self._if_bound(node, f"<{XSD}boolean>({text})") if _is_test(node) else text

    def plain(self, node: Expression) -> str:
        """Write an expression that is only tested or compared."""
        if isinstance(node, str):
            # A constant beyond ASCII is garbled by most functions, unless it is another's result.
            is_garbled = string_value(node) is not None and not node.isascii()
            return _as_text(node) if is_garbled else node
        if isinstance(node, Exists):
            return f"{node.keywords} {self.pattern(node.pattern, node.keywords)}"
        text = self._operation(node) if isinstance(node, Operation) else self._call(node)
        if len(text) > _MOST_CHARACTERS:
            raise QueryError(TOO_DEEP)
        return self._if_bound(node, text) if isinstance(node, Call) and node.name in _CARELESS else text

    def _if_bound(self, node: Expression, text: str) -> str:
        """Make the text of an expression an error wherever a variable that it needs is unbound."""
        # Virtuoso cannot compile IF around the aggregate of a group, or around a name for one.
        has_aggregate = _AGGREGATE.search(text) or not self.context.assigned.isdisjoint(_needed(node))
        if not (tests := _are_bound(node)) or (self.is_grouped and has_aggregate):
            return text
        return f"IF({' && '.join(tests)}, {text}, {_ERROR})"

    def _operation(self, node: Operation) -> str:
        if node.operators[0] in _ORDERINGS and (variable := _variable_against_text(node)):
            # Virtuoso would compare the text with the key of a long stored string.
            left, right = (f"STR({each})" if each == variable else self.plain(each) for each in node.operands)
            is_text = f"DATATYPE({variable}) = <{XSD}string>"
            return f"({is_text} && {left} {node.operators[0]} {right})"
        # Virtuoso gives `?flag = true` the constant's own type.
        first, *others = (self.value(e) if isinstance(e, str) else self.plain(e) for e in node.operands)
        parts, has_double = [first], bool(_DOUBLE.search(first))
        for operator, text in zip(node.operators, others, strict=True):
            has_double = has_double or bool(_DOUBLE.search(text))
            parts += [operator, self._divisor(text, has_double=has_double) if operator == "/" else text]
        return " ".join(parts)

    def _divisor(self, text: str, *, has_double: bool) -> str:
        """Virtuoso divides integers as integers, and ends the query at a division by zero."""
        if text.isdigit() and text.strip("0"):
            return text if has_double else f"{text}.0"
        divisor = text if has_double else f"({text} + 0.0)"
        return f"bif:either(bif:equ({text}, 0), {_ERROR}, {divisor})" if self.context.is_virtuoso else divisor

    def _call(self, node: Call) -> str:
        if node.name in AGGREGATES:
            return self._aggregate(node)
        if node.name in ("REGEX", "REPLACE"):
            return self._matching(node)
        name, write = node.name, self.plain if node.name in ("", "!", f"<{XSD}boolean>") else self.value
        if name == "IF":
            arguments = [self.plain(node.arguments[0]), *map(self.value, node.arguments[1:])]
        else:
            arguments = [self._whole(each, write(each)) for each in node.arguments]
        if name == "CONCAT" and any(_has_no_language(each) for each in node.arguments):
            return f"STR(CONCAT({', '.join(arguments)}))"
        if name == "SUBSTR" and arguments[1] == "0":
            arguments[1:] = ["1", *(f"({length}) - 1" for length in arguments[2:])]
        elif name == "CONTAINS" and arguments[1] == '""':
            return f"(STRLEN({arguments[0]}) >= 0)"
        elif name == "SECONDS":
            return f"<{XSD}decimal>(SECONDS({arguments[0]}))"
        elif name == "DATATYPE" and is_variable(term := arguments[0]):
            return f"COALESCE(DATATYPE({term}), IF(STRLEN(LANG({term})) > 0, {_LANGUAGE_STRING}, {_ERROR}))"
        elif self.context.is_virtuoso and (text := self._in_dialect(node, arguments)):
            return text
        return f"{name}({', '.join(arguments)})"

    def _whole(self, node: Expression, text: str) -> str:
        """An aggregate gives a function only the key of a stored string, unless it is fetched."""
        is_key = isinstance(node, Call) and node.name in ("MAX", "MIN", "SAMPLE")
        return f"bif:__ro2sq({text})" if is_key and self.context.is_virtuoso else text

    def _aggregate(self, node: Call) -> str:
        name, distinct = node.name, "DISTINCT " if node.is_distinct else ""
        argument = self.value(node.arguments[0])
        if name == "GROUP_CONCAT":
            separator = str(node.arguments[1]) if node.arguments[1:] else '" "'
            if self.context.is_virtuoso and not separator.isascii():
                suffix = "_DISTINCT" if distinct else ""
                return f"sql:GROUP_CONCAT{suffix}({argument}, {_as_text(separator)})"
            return f"GROUP_CONCAT({distinct}{argument}; SEPARATOR = {separator})"
        if name == "MIN" and self.context.is_virtuoso and not self.is_grouped:
            # Otherwise the least of some strings is unbound.
            return f"MIN(bif:__ro2sq({argument}))"
        text = f"{name}({distinct}{argument})"
        return f"IF(COUNT(*) = 0, 0, {text})" if name in ("AVG", "SUM") and not self.is_grouped else text

    def _matching(self, node: Call) -> str:
        subject, *others = node.arguments
        text, arguments = self._whole(subject, self.value(subject)), [self.value(each) for each in others]
        flags_at = 1 if node.name == "REGEX" else 2
        pattern = string_value(others[0]) if isinstance(others[0], str) else None
        flags = string_value(arguments[flags_at]) if arguments[flags_at:] else ""
        is_computed = not is_variable(subject) or subject in self.context.assigned
        # Virtuoso matches a computed string byte by byte.
        if node.name == "REGEX" and is_computed and not (pattern and _SAME_IN_BYTES.fullmatch(pattern)):
            text = _as_text(text)
        if pattern is not None and flags is not None and re.fullmatch("[smix]*", flags):
            if "x" in flags:
                pattern, flags = _SPACE_OUTSIDE_CLASSES.sub(r"\1", pattern), flags.replace("x", "")
            # With a flag that changes nothing, REPLACE does not mistake the pattern for plain text.
            if node.name == "REPLACE" and "." not in pattern and (flags or set(pattern) & set("*{")):
                flags += "s"
            if self.context.is_virtuoso and _CLASS_ESCAPE.search(pattern):
                pattern = f"(*UCP){pattern}"
            arguments = [string_token(pattern), *arguments[1:flags_at], *([f'"{flags}"'] if flags else [])]
        if node.name == "REPLACE" and self.context.is_virtuoso and isinstance(others[1], str):
            return _replacing(text, arguments[0], others[1], arguments[2:])
        return f"{node.name}({', '.join([text, *arguments])})"

    def _in_dialect(self, node: Call, arguments: list[str]) -> str | None:
        """Return a call that Virtuoso gets wrong, in words that are right only there."""
        if node.name in _HASHES:
            return f'{node.name}(bif:charset_recode(STR({arguments[0]}), "UTF-8", "_WIDE_"))'
        if node.name == f"<{XSD}string>":
            return f"STR({arguments[0]})"
        if node.name in ("IRI", "URI") and self.context.base:
            return f"IRI(bif:rfc1808_expand_uri({string_token(self.context.base)}, STR({arguments[0]})))"
        if node.name == "SAMETERM" and any(isinstance(e, str) and e.endswith('"') for e in node.arguments):
            return f"(({arguments[0]}) = ({arguments[1]}))"
        if node.name in FRESH and not arguments:
            return FRESH[node.name].format(", ".join([str(next(self.context.calls)), *self.row]))
        return None


def _replacing(text: str, pattern: str, replacement: str, flags: list[str]) -> str:
    """Only the REPLACE of plain text can insert letters beyond ASCII, so marks first stand for them."""
    # No text has these control characters.
    marks = {
        run: rf"\u0001{n}\u0002" for n, run in enumerate(dict.fromkeys(_BEYOND_ASCII.findall(replacement)))
    }
    marked = _BEYOND_ASCII.sub(lambda run: marks[run[0]], replacement)
    text = f"REPLACE({', '.join([text, pattern, marked, *flags])})"
    for run, mark in marks.items():
        text = f'REPLACE({text}, "{mark}", "{run}")'
    return text


def _variable_against_text(node: Operation) -> str | None:
    """Return the variable that an operation compares with a constant string."""
    terms = [each for each in node.operands if isinstance(each, str)]
    variables = [each for each in terms if is_variable(each)]
    has_text = any(each.endswith(('"', f'"^^<{XSD}string>')) for each in terms)
    return variables[0] if variables and has_text else None


def _has_no_language(node: Expression) -> bool:
    return node.name == "STR" if isinstance(node, Call) else isinstance(node, str) and node.endswith('"')


def _as_text(text: str) -> str:
    return f"SUBSTR({text}, 1)"


def _is_test(node: Expression) -> bool:
    if isinstance(node, Call):
        return node.name in _TESTS or (not node.name and _is_test(node.arguments[0]))
    if isinstance(node, Operation):
        return node.operators[0] in (*LOGICAL, *COMPARISONS)
    return isinstance(node, Exists) or node in ("true", "false")


def _are_bound(node: Expression) -> list[str]:
    return [f"BOUND({each})" for each in sorted(_needed(node))]


def _needed(node: Expression) -> set[str]:
    """Return the variables without which an expression is an error."""
    if isinstance(node, str):
        return {node} if is_variable(node) else set()
    if isinstance(node, Exists) or (isinstance(node, Call) and node.name in (*AGGREGATES, "BOUND")):
        return set()
    if isinstance(node, Call):
        parts = node.arguments[:1] if node.name == "IF" else node.arguments
        needs_all = node.name != "COALESCE"
    elif node.operators[0].endswith("IN"):
        parts, needs_all = node.operands[:1] if node.operands[1] != Call("", []) else [], True
    else:
        parts, needs_all = node.operands, node.operators[0] not in LOGICAL
    each = [_needed(part) for part in parts] or [set()]
    return set.union(*each) if needs_all else set.intersection(*each)
