"""Decides which queries run and which wait, so that no client and no slow query can crowd out the rest.

Nobody can tell a slow query before it runs. So any query may take a free worker, and one that proves slow is
displaced when a new one needs its worker, except from the workers that slow queries may keep.
"""

import ipaddress
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto

from cachetools import LRUCache

WAIT_SECONDS = 10.0
# A query is slow after this long, divided among the new queries that wait, but never under the least.
_QUICK_SECONDS, _LEAST_QUICK_SECONDS = 2.0, 0.5
_USAGE_HALF_LIFE = 60.0
_CLIENTS_REMEMBERED = 10_000


class State(Enum):
    ADMITTED = auto()  # It has a place and asks for no worker, as when it shares another's run.
    WAITING = auto()
    RUNNING = auto()
    DISPLACED = auto()  # It must stop, and still has its worker.
    REFUSED = auto()


@dataclass(eq=False)
class Ticket:
    """One request's place. Only the scheduler changes it."""

    client: str
    wait_until: float
    state: State = State.ADMITTED
    was_displaced: bool = False
    got_worker_at: float = 0.0
    # When the query itself began: the start of a process does not make it slow.
    began_at: float | None = None
    woken: threading.Event = field(default_factory=threading.Event)


def client_of(address: str) -> str:
    """Return who an address counts as. One IPv6 subscriber has a whole /64."""
    try:
        parsed = ipaddress.ip_address(address.strip("[]"))
    except ValueError:
        return address
    if isinstance(parsed, ipaddress.IPv4Address):
        return str(parsed)
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))


class Scheduler:
    """Shares `workers` among at most `places` requests. It never blocks: whoever waits calls `review`."""

    def __init__(self, workers: int, places: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._workers, self._places, self._clock = workers, places, clock
        self._slow_workers = max(workers - max(workers // 4, 1), 1)
        self._lock = threading.Lock()
        self._tickets: list[Ticket] = []
        # For each client, the seconds of worker that it has had, and when that was counted.
        self._usage: LRUCache[str, tuple[float, float]] = LRUCache(_CLIENTS_REMEMBERED)
        self._now = self._last_arrival = clock()

    def admit(self, client: str) -> Ticket:
        """Return a ticket, which is refused if there is no place and none can be made."""
        with self._deciding():
            ticket = Ticket(client, self._now + WAIT_SECONDS)
            self._tickets.append(ticket)
            if len(self._tickets) > self._places:
                self._refuse(self._least_deserving())
            return ticket

    def ask_for_worker(self, ticket: Ticket) -> None:
        with self._deciding():
            if ticket.state is State.ADMITTED:
                ticket.state = State.WAITING
                ticket.woken.clear()
                if not ticket.was_displaced:
                    self._last_arrival = self._now
                self._assign()

    def begin(self, ticket: Ticket) -> None:
        """Note that the worker is ready, and the query runs from now."""
        with self._deciding():
            ticket.began_at = self._now

    def return_worker(self, ticket: Ticket) -> None:
        """Take a ticket's worker back, and charge its client. It keeps its place."""
        with self._deciding():
            now = self._now
            self._usage[ticket.client] = (self._used(ticket.client) + now - ticket.got_worker_at, now)
            if ticket.state is State.DISPLACED:
                ticket.was_displaced, ticket.wait_until = True, now + WAIT_SECONDS
            ticket.state, ticket.began_at = State.ADMITTED, None
            self._assign()

    def leave(self, ticket: Ticket) -> None:
        with self._deciding():
            if ticket in self._tickets:
                self._tickets.remove(ticket)
            self._assign()

    def review(self) -> None:
        """Act on the time that has passed."""
        with self._deciding():
            self._assign()

    @contextmanager
    def _deciding(self) -> Iterator[None]:
        """Hold the lock, and read the clock once, so that equal tickets compare as equal."""
        with self._lock:
            self._now = self._clock()
            yield

    def _assign(self) -> None:
        for ticket in self._in(State.WAITING):
            if self._now > ticket.wait_until:
                self._refuse(ticket)
        while len(self._in(State.RUNNING, State.DISPLACED)) < self._workers and (chosen := self._next()):
            chosen.state, chosen.got_worker_at = State.RUNNING, self._now
            chosen.woken.set()
        slow = self._slow()
        if len(slow) > self._slow_workers and len(self._new()) > len(self._in(State.DISPLACED)):
            held = Counter(each.client for each in slow)
            # That of the client who has had most. A long run is spared, since its work would be lost.
            victim = max(
                slow, key=lambda each: (held[each.client], self._used(each.client) - self._age(each))
            )
            victim.state = State.DISPLACED

    def _next(self) -> Ticket | None:
        """Return the waiting ticket that a free worker goes to: of equals, the first that came."""
        new = self._new()
        again = [each for each in self._in(State.WAITING) if each.was_displaced]
        # Beyond their own workers, slow queries would only be displaced again while new ones keep coming.
        is_calm = not new and self._now - self._last_arrival > _QUICK_SECONDS
        may_run_again = is_calm or len(self._slow()) < self._slow_workers
        held = Counter(each.client for each in self._in(State.RUNNING))
        return min(
            again if again and may_run_again else new,
            key=lambda each: (held[each.client], self._used(each.client)),
            default=None,
        )

    def _least_deserving(self) -> Ticket:
        """Return the ticket that loses its place: of the client with most, a slow one, or else the latest."""
        held = Counter(each.client for each in self._tickets)
        return max(
            reversed(self._in(State.ADMITTED, State.WAITING)),
            key=lambda each: (held[each.client], each.was_displaced),
        )

    def _refuse(self, ticket: Ticket) -> None:
        self._tickets.remove(ticket)
        ticket.state = State.REFUSED
        ticket.woken.set()

    def _in(self, *states: State) -> list[Ticket]:
        return [each for each in self._tickets if each.state in states]

    def _new(self) -> list[Ticket]:
        return [each for each in self._in(State.WAITING) if not each.was_displaced]

    def _slow(self) -> list[Ticket]:
        quick = max(_QUICK_SECONDS / max(len(self._new()), 1), _LEAST_QUICK_SECONDS)
        return [each for each in self._in(State.RUNNING) if each.was_displaced or self._age(each) > quick]

    def _age(self, ticket: Ticket) -> float:
        return 0.0 if ticket.began_at is None else self._now - ticket.began_at

    def _used(self, client: str) -> float:
        """Return the seconds of worker that a client has had lately."""
        if client not in self._usage:
            return 0.0
        seconds, counted_at = self._usage[client]
        return float(seconds * 0.5 ** ((self._now - counted_at) / _USAGE_HALF_LIFE))
