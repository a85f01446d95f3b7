"""The shortest way up: which rules to fix, in which order, for the most records to conform."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

# Only the commonest combinations are weighed as next moves, so the search stays quick.
_CANDIDATES = 100
_WEIGHED = 500


class Step(NamedTuple):
    """`conforming` records would break no rule once this one, and those before it, are fixed."""

    rule: str
    conforming: int


def fix_order(signatures: Mapping[frozenset[str], int], steps: int = 15) -> list[Step]:
    """`signatures` counts the records that break each exact set of rules; the empty set counts too.

    One rule alone often frees no record, so each move fixes the whole set that frees most records a rule.
    """
    remaining = Counter(signatures)
    conforming = remaining.pop(frozenset(), 0)
    path: list[Step] = []
    while remaining and len(path) < steps:
        ranked = sorted(remaining, key=lambda rules: (-remaining[rules] / len(rules), sorted(rules)))
        weighed = Counter({rules: remaining[rules] for rules in ranked[:_WEIGHED]})
        move = max(ranked[:_CANDIDATES], key=lambda rules: _freed(weighed, rules) / len(rules))
        affected = {rule: sum(n for rules, n in remaining.items() if rule in rules) for rule in move}
        for rule in sorted(move, key=lambda rule: (-affected[rule], rule)):
            remaining = _without(remaining, rule)
            conforming += remaining.pop(frozenset(), 0)
            path.append(Step(rule, conforming))
    return path[:steps]


def _freed(signatures: Counter[frozenset[str]], fixed: frozenset[str]) -> int:
    return sum(count for rules, count in signatures.items() if rules <= fixed)


def _without(signatures: Counter[frozenset[str]], rule: str) -> Counter[frozenset[str]]:
    rest: Counter[frozenset[str]] = Counter()
    for rules, count in signatures.items():
        rest[rules - {rule}] += count
    return rest
