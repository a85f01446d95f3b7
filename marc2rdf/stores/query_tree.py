"""Finds the expressions in the tokens of a valid query, so that they can be rewritten."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

_CLOSING = {"(": ")", "{": "}"}
# From the loosest to the tightest.
LOGICAL, COMPARISONS = ("||", "&&"), ("=", "!=", "<", ">", "<=", ">=", "IN", "NOT IN")
_LEVELS = (("||",), ("&&",), COMPARISONS, ("+", "-"), ("*", "/"))
_UNARY = ("!", "+", "-")


class Brackets(NamedTuple):
    """What is between round or curly brackets."""

    opening: str
    items: "list[Item]"


Item = str | Brackets


class Call(NamedTuple):
    """A function, an aggregate or a unary operator. With no name, it is a bracketed expression or a list."""

    name: str
    arguments: "list[Expression]"
    is_distinct: bool = False


class Operation(NamedTuple):
    """Operands, and the operators of one precedence between them."""

    operands: "list[Expression]"
    operators: list[str]


class Exists(NamedTuple):
    keywords: str
    pattern: Brackets


Expression = str | Call | Operation | Exists


def nested(tokens: Iterable[str]) -> list[Item]:
    """Return tokens grouped by their brackets, with keywords in one case."""
    stack: list[list[Item]] = [[]]
    for token in tokens:
        if token in _CLOSING:
            stack[-1].append(brackets := Brackets(token, []))
            stack.append(brackets.items)
        elif token in _CLOSING.values():
            stack.pop()
        elif token.lower() in ("a", "true", "false"):
            stack[-1].append(token.lower())
        else:
            stack[-1].append(token.upper() if token[0].isalpha() else token)
    return stack[0]


def flat(items: Iterable[Item]) -> Iterator[str]:
    for item in items:
        if isinstance(item, str):
            yield item
        else:
            yield from (item.opening, *flat(item.items), _CLOSING[item.opening])


def is_variable(item: Item | Expression) -> bool:
    return isinstance(item, str) and item.startswith("?") and item != "?"


def expression(items: list[Item]) -> Expression:
    """Return the tree of an expression. GROUP_CONCAT's separator is its second argument."""
    spelt: list[Item] = []
    for item in items:
        follows_operand = bool(spelt) and not any(spelt[-1] in level for level in (*_LEVELS, _UNARY))
        if item == "IN" and spelt[-1] == "NOT":
            spelt[-1] = "NOT IN"
        elif isinstance(item, str) and len(item) > 1 and item[0] in "+-" and follows_operand:
            spelt += [item[0], item[1:]]  # In `?n -1` the sign is an operator.
        else:
            spelt.append(item)
    return _operation(spelt, 0)


def _operation(items: list[Item], level: int) -> Expression:
    if level == len(_LEVELS) or len(items) == 1:
        return _primary(items)
    places = [
        place
        for place, (before, item) in enumerate(pairwise(items), 1)
        if item in _LEVELS[level] and not any(before in each for each in (*_LEVELS, _UNARY))
    ]
    if not places:
        return _operation(items, level + 1)
    parts = [items[start + 1 : end] for start, end in pairwise([-1, *places, len(items)])]
    return Operation([_operation(part, level + 1) for part in parts], [str(items[each]) for each in places])


def _primary(items: list[Item]) -> Expression:
    first, last = items[0], items[-1]
    if first in _UNARY:
        return Call(str(first), [_primary(items[1:])])
    if isinstance(last, str):
        return last
    name = " ".join(flat(items[:-1]))
    if last.opening == "{":
        return Exists(name, last)
    arguments: list[list[Item]] = [[]]
    for item in last.items:
        if item in (",", ";"):
            arguments.append([])
        elif item == "=" and arguments[-1] == ["SEPARATOR"]:
            arguments[-1].clear()
        elif item != "DISTINCT":
            arguments[-1].append(item)
    return Call(name, [expression(each) for each in arguments if each], "DISTINCT" in last.items)
