"""The fix order: which rules to fix first, for the most records to conform."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

# Only the commonest combinations are weighed as next moves, so the search stays quick.
_CANDIDATES = 100
_WEIGHED = 500


class FixStep(NamedTuple):
    """A rule to fix. `conforming` records would break no rule once it, and those before it, are fixed."""

    rule: str
    conforming: int


def fix_order(signatures: Mapping[frozenset[str], int], steps: int = 15) -> list[FixStep]:
    """Return the rules to fix, in the order that makes the most records conform soonest.

    `signatures` counts the records that break each exact set of rules; the empty set counts too. Fixing one
    rule alone often makes no record conform, so each move fixes the whole set that gains most records a rule.
    """
    remaining = Counter(signatures)
    conforming = remaining.pop(frozenset(), 0)
    order: list[FixStep] = []
    while remaining and len(order) < steps:
        ranked = sorted(remaining, key=lambda rules: (-remaining[rules] / len(rules), sorted(rules)))
        weighed = Counter({rules: remaining[rules] for rules in ranked[:_WEIGHED]})
        move = max(ranked[:_CANDIDATES], key=lambda rules: _conforming_after(weighed, rules) / len(rules))
        affected = {rule: sum(n for rules, n in remaining.items() if rule in rules) for rule in move}
        for rule in sorted(move, key=lambda rule: (-affected[rule], rule)):
            remaining = _without(remaining, rule)
            conforming += remaining.pop(frozenset(), 0)
            order.append(FixStep(rule, conforming))
    return order[:steps]


def _conforming_after(signatures: Counter[frozenset[str]], fixed: frozenset[str]) -> int:
    """Return how many records break no rule but the fixed ones."""
    return sum(count for rules, count in signatures.items() if rules <= fixed)


def _without(signatures: Counter[frozenset[str]], rule: str) -> Counter[frozenset[str]]:
    """Return the counts as they would be with one rule fixed."""
    rest: Counter[frozenset[str]] = Counter()
    for rules, count in signatures.items():
        rest[rules - {rule}] += count
    return rest
