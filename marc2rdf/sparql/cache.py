"""Keeps the outcomes of queries for as long as the graph stays the same."""

import hashlib
import math
import re
import threading
import time
from collections.abc import Callable

from cachetools import TLRUCache

from marc2rdf.sparql.guard import unescaped
from marc2rdf.sparql.protocol import Answer, Failure, Request

# A busy machine or a cold disk may be why a query met the time limit, so it gets another chance.
_TOO_SLOW_SECONDS = 600
# What an entry takes besides its body.
_ENTRY_BYTES = 1000
# It also matches in a string or a comment, which only costs a run.
_CHANGING = re.compile(r"(NOW|RAND|UUID|BNODE)\s*[(#]", re.I)


def cache_key(request: Request) -> bytes | None:
    """Return what equal requests have in common, or None if another run may give another answer.

    An external store changes with `push`, or by other hands, and the catalogue does not know when.
    """
    if request.store.is_external or _CHANGING.search(unescaped(request.query)):
        return None
    return hashlib.sha256(ascii(request).encode()).digest()


class ResultCache:
    """The latest answers, and the queries that met the time limit, in at most `max_bytes`.

    A key has the commit in it, so a load leaves the old entries unused, and they are the first to go.
    """

    def __init__(self, max_bytes: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._lock = threading.Lock()
        self._outcomes: TLRUCache[bytes, Answer | Failure] = TLRUCache(max_bytes, _expiry, clock, _size)

    def get(self, key: bytes) -> Answer | Failure | None:
        with self._lock:
            return self._outcomes.get(key)

    def keep(self, key: bytes, outcome: Answer | Failure) -> None:
        """Keep an outcome, unless it may not recur or would push out too many others."""
        is_lasting = isinstance(outcome, Answer) or outcome.status == 504
        if is_lasting and _size(outcome) <= self._outcomes.maxsize / 4:
            with self._lock:
                self._outcomes[key] = outcome


def _expiry(_key: bytes, outcome: Answer | Failure, now: float) -> float:
    return math.inf if isinstance(outcome, Answer) else now + _TOO_SLOW_SECONDS


def _size(outcome: Answer | Failure) -> int:
    return _ENTRY_BYTES + (len(outcome.body) if isinstance(outcome, Answer) else 0)
