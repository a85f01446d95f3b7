"""Rewrites a checked query to avoid what Virtuoso gets wrong. docs/sparql-differences.md lists the rest.

Any server gets what is standard SPARQL with the same meaning, since a proxy can hide that it is a Virtuoso.
"""

from itertools import count, pairwise
from typing import TypeGuard

from marc2rdf.errors import QueryError
from marc2rdf.stores.query_tree import Brackets, Item, expression, flat, is_variable, nested
from marc2rdf.stores.standard_query import string_value
from marc2rdf.stores.virtuoso.answers import ascii_name
from marc2rdf.stores.virtuoso.expressions import AGGREGATES, FRESH, TOO_DEEP, XSD, Context, ExpressionWriter

_NO_LIMIT = "LIMIT 2000000000"
_CLAUSE_WORDS = ("SELECT", "DISTINCT", "REDUCED", "BY", "HAVING", "ASC", "DESC")
_NEGATING = ("NOT EXISTS", "MINUS")
_NOT_JOINED = ("FILTER", "EXISTS", "MINUS", "BIND")
# Without it, a description also has every triple that points at the resource.
_DESCRIBE_SUBJECTS = 'DEFINE sql:describe-mode "SPO"'


def rewritten(
    tokens: list[str], variables: list[str], *, is_virtuoso: bool, with_starts: bool = False
) -> str:
    """Return the text to send. `with_starts` gives each `?a <p>+ ?b` the nodes that it can start from."""
    tokens = [_respelt(each) for each in tokens]
    assigned = frozenset(name for word, name in pairwise(tokens) if word.upper() == "AS")
    base = tokens[1][1:-1] if tokens[0] == "BASE" else ""
    context, items = Context(is_virtuoso, base, assigned, count()), nested(tokens)
    # Virtuoso's * has variables that are not in scope.
    if variables and "*" in items:
        place = items.index("*")
        items[place : place + 1] = [f"?{ascii_name(each)}" for each in variables]
    try:
        text = _Rewriter(context, with_starts=with_starts).query(items)
    except RecursionError:
        raise QueryError(TOO_DEEP) from None
    return f"{_DESCRIBE_SUBJECTS} {text}" if is_virtuoso and "DESCRIBE" in items else text


def _respelt(token: str) -> str:
    if is_variable(token):
        return f"?{ascii_name(token[1:])}"
    if token in (f'"true"^^<{XSD}boolean>', f'"false"^^<{XSD}boolean>'):
        return token.split('"')[1]
    return token.removesuffix(f"^^<{XSD}string>")


class _Rewriter:
    def __init__(self, context: Context, *, with_starts: bool) -> None:
        self._context, self._with_starts = context, with_starts

    def query(self, items: list[Item]) -> str:
        """Write a query or a subquery, in which round brackets hold expressions until VALUES."""
        end = items.index("VALUES") if "VALUES" in items else len(items)
        clauses, is_grouped = _with_keys_bound(items[:end]), "GROUP" in items
        patterns = [each for each in clauses if _is_group(each)]
        has_aggregate = any(e in AGGREGATES for e in flat(each for each in clauses if not _is_group(each)))
        if items[end:] and ("SELECT" in clauses or "ASK" in clauses) and not (is_grouped or has_aggregate):
            # After the pattern, Virtuoso lets VALUES name only the variables that are selected.
            place = clauses.index(patterns[0])
            clauses[place], end = Brackets("{", [clauses[place], *items[end:]]), len(items)
        row = _row(patterns[-1].items) if patterns and not (is_grouped or has_aggregate) else []
        writer = ExpressionWriter(self._context, is_grouped, row, self._pattern)
        parts: list[str] = []
        for before, item in pairwise(["", *clauses]):
            if isinstance(item, str):
                parts.append(item)
            elif item.opening == "{":
                parts.append(" ".join(flat([item])) if before == "CONSTRUCT" else self._pattern(item))
            elif "AS" in item.items:
                parts.append(_assignment(writer, item))
            elif _is_function(before):
                parts[-1] = f"({writer.plain(expression([before, item]))})"
            else:
                parts.append(writer.plain(expression([item])))
        if self._context.is_virtuoso and "OFFSET" in items and "LIMIT" not in items and "ORDER" not in items:
            parts.append(_NO_LIMIT)
        return " ".join([*parts, *flat(items[end:])])

    def _pattern(self, group: Brackets, keywords: str = "") -> str:
        items, place = group.items, 0
        if items[:1] == ["SELECT"]:
            return f"{{ {self.query(items)} }}"
        parts: list[str] = []
        filters: list[str] = []
        while place < len(items):
            item, end = items[place], place + 1
            if item in ("FILTER", "BIND", "MINUS", "VALUES"):
                while isinstance(last := items[end], str) or (item == "VALUES" and last.opening == "("):
                    end += 1
                end += 1
                parts.append(self._clause(items, place, end, last))
            elif _is_group(item):
                parts.append(self._pattern(item, parts[-1] if parts else ""))
            elif self._context.is_virtuoso and _is_simple_path(items, place):
                end = place + 3
                start, link, repetition, target = flat(items[place - 1 : end])
                if keywords in _NEGATING and is_variable(start) and not is_variable(target):
                    # Given its end, a negated path finds only one of the nodes that lead there.
                    constant, target = target, f"?marc2rdf_end{next(self._context.calls)}"
                    filters.append(f"FILTER({target} IN ({constant}, <urn:marc2rdf:none>))")
                # As a path, it would give a node once for each way that leads there.
                fewest = 1 if repetition == "+" else 0
                path = f"{link} {target} OPTION(TRANSITIVE, T_DISTINCT, T_MIN({fewest}))"
                # A path that is alone in an OPTIONAL would not be optional.
                is_first_optional, ends = keywords == "OPTIONAL" and place == 1, _variables([start, target])
                if is_first_optional and len(ends) == 1 and items[end : end + 1] != [";"]:
                    parts[-1], path = f"{{ SELECT DISTINCT {ends[0]} {{ {start} {path} }} }}", ""
                elif (is_first_optional or self._with_starts) and fewest and len(ends) == 2:
                    parts.insert(-1, f"{{ SELECT DISTINCT {start} {{ {start} {link} [] }} }}")
                parts.append(path)
            else:
                parts += flat([item])
            place = end
        return f"{{ {' '.join([*parts, *filters])} }}"

    def _clause(self, items: list[Item], start: int, end: int, last: Brackets) -> str:
        """Write the FILTER, BIND, MINUS or VALUES between two places of a group."""
        keyword = items[start]
        if keyword == "VALUES":
            return self._values(items[start + 1], last)
        if keyword == "MINUS":
            # With no variable in common nothing is to be removed, and Virtuoso removes everything.
            is_shared = not set(_variables([last])).isdisjoint(flat(items[:start]))
            return f"MINUS {self._pattern(last, 'MINUS')}" if is_shared else "FILTER(true)"
        is_fresh = any(each in FRESH for each in flat(items[start:end]))
        row = _row(items if keyword == "FILTER" else items[:start]) if is_fresh else []
        writer = ExpressionWriter(self._context, False, row, self._pattern)
        if keyword == "BIND":
            return f"BIND{_assignment(writer, last)}"
        return f"FILTER({writer.condition(expression(items[start + 1 : end]))})"

    def _values(self, head: Item, rows: Brackets) -> str:
        """Virtuoso makes constants of a single row, and so garbles its text beyond ASCII."""
        terms = [each for each in flat(rows.items) if each not in "()"]
        if len(rows.items) != 1 or not any(string_value(each) and not each.isascii() for each in terms):
            return " ".join(flat(["VALUES", head, rows]))
        pairs = zip(_variables([head]), terms, strict=True)
        binds = [_bind([term], variable) for variable, term in pairs if term != "UNDEF"]
        return self._pattern(Brackets("{", [item for each in binds for item in each]))


def _with_keys_bound(items: list[Item]) -> list[Item]:
    """Move the expressions of GROUP BY into the pattern, since Virtuoso splits the groups of some."""
    if "GROUP" not in items:
        return items
    start = items.index("GROUP") + 2
    where = items[start - 3]
    ends = [items.index(each) for each in ("HAVING", "ORDER", "LIMIT", "OFFSET") if each in items]
    end = min(ends, default=len(items))
    keys: list[Item] = []
    binds: list[Item] = []
    for before, item in pairwise(["BY", *items[start:end]]):
        if isinstance(item, str):
            keys += [item] if is_variable(item) else []
            continue
        value, variable = [before, item] if _is_function(before) else item.items, f"?marc2rdf_key{len(keys)}"
        if "AS" in value:
            value, variable = value[:-2], str(value[-1])
        elif len(value) == 1 and is_variable(value[0]):
            keys += value
            continue
        if variable in _variables([where]):
            keys.append(item)
        else:
            keys.append(variable)
            binds += _bind(value, variable)
    pattern = Brackets("{", [where, *binds]) if binds else where
    return [*items[: start - 3], pattern, "GROUP", "BY", *keys, *items[end:]]


def _bind(value: list[Item], variable: str) -> list[Item]:
    return ["BIND", Brackets("(", [*value, "AS", variable])]


def _assignment(writer: ExpressionWriter, brackets: Brackets) -> str:
    *value, _, variable = brackets.items
    return f"({writer.assignment(expression(value))} AS {variable})"


def _is_group(item: Item) -> TypeGuard[Brackets]:
    return isinstance(item, Brackets) and item.opening == "{"


def _is_function(item: Item) -> bool:
    return isinstance(item, str) and not is_variable(item) and item not in _CLAUSE_WORDS


def _variables(items: list[Item]) -> list[str]:
    return list(dict.fromkeys(filter(is_variable, flat(items))))


def _row(items: list[Item]) -> list[str]:
    """Return the variables of a group's triples, and of the groups that are joined to them."""
    pairs = pairwise(["", *items])
    return _variables([item for before, item in pairs if before not in _NOT_JOINED])


def _is_simple_path(items: list[Item], place: int) -> bool:
    """Return whether one property with * or + is there, between a subject and a single object."""
    match [*items[max(place - 1, 0) : place + 4], "."][:5]:
        case [str(before), str(link), "*" | "+", str(target), after] if place and link.startswith("<"):
            return before not in ("/", "|", "^", "!") and target[0] in "?<" and after != ","
    return False
