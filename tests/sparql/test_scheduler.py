"""Who runs and who waits, on a clock that the tests move."""

import pytest

from marc2rdf.sparql.scheduler import Scheduler, State, client_of


class Desk(Scheduler):
    def __init__(self, workers=2, places=20):
        self.time = 0.0
        super().__init__(workers, places, lambda: self.time)

    def ask(self, client="a"):
        ticket = self.admit(client)
        self.ask_for_worker(ticket)
        if ticket.state is State.RUNNING:
            self.begin(ticket)
        return ticket

    def wait(self, seconds):
        self.time += seconds
        self.review()

    def finish(self, ticket):
        self.return_worker(ticket)
        self.leave(ticket)

    def requeue(self, ticket):
        self.return_worker(ticket)
        self.ask_for_worker(ticket)


def states(*tickets):
    return " ".join(ticket.state.name.lower() for ticket in tickets)


def test_slow_queries_have_every_worker_until_a_new_one_comes():
    desk = Desk()
    older = desk.ask()
    desk.wait(1)
    younger = desk.ask()
    desk.wait(5)
    assert states(older, younger) == "running running"
    new = desk.ask()
    assert states(older, younger, new) == "running displaced waiting"
    desk.requeue(younger)
    assert states(older, younger, new) == "running waiting running"
    desk.finish(new)
    assert states(younger) == "waiting"
    desk.wait(3)
    assert states(older, younger) == "running running"


@pytest.mark.parametrize(("workers", "kept"), [(1, 1), (2, 1), (4, 3), (8, 6)])
def test_slow_queries_keep_their_share(workers, kept):
    desk = Desk(workers)
    slow = [desk.ask() for _ in range(workers)]
    desk.wait(3)
    for _ in range(10):
        desk.ask("b")
    assert states(*slow).count("running") == kept


def test_a_longer_queue_makes_a_query_slow_sooner():
    desk = Desk()
    running = desk.ask(), desk.ask()
    desk.ask()
    desk.wait(0.6)
    assert "displaced" not in states(*running)
    for _ in range(3):
        desk.ask()
    assert "displaced" in states(*running)


def test_the_start_of_a_worker_does_not_make_a_query_slow():
    desk = Desk()
    tickets = [desk.admit("a") for _ in range(3)]
    for ticket in tickets:
        desk.ask_for_worker(ticket)
    desk.wait(5)
    assert states(*tickets) == "running running waiting"


def test_the_client_who_has_had_least_goes_first_and_is_displaced_last():
    desk = Desk()
    earlier = desk.ask("greedy")
    desk.wait(30)
    desk.finish(earlier)
    greedy = desk.ask("greedy")
    desk.wait(1)
    modest = desk.ask("modest")
    desk.wait(3)
    again, newcomer = desk.ask("greedy"), desk.ask("new")
    assert states(greedy, modest) == "displaced running"
    desk.requeue(greedy)
    assert states(again, newcomer) == "waiting running"


def test_a_full_queue_makes_room_at_the_cost_of_the_client_with_most():
    desk = Desk(places=4)
    many = [desk.ask() for _ in range(5)]
    assert states(*many) == "running running waiting waiting refused"
    assert states(desk.ask("b"), *many[2:4]) == "waiting waiting refused"


def test_nobody_waits_over_ten_seconds():
    desk = Desk(workers=1)
    desk.ask()
    waiting = desk.ask()
    desk.wait(9.9)
    assert states(waiting) == "waiting"
    desk.wait(0.2)
    assert states(waiting) == "refused"


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ("2001:db8:0:1::1", "[2001:db8:0:1:ffff::2]", True),
        ("2001:db8:0:1::1", "2001:db8:0:2::1", False),
        ("::ffff:192.0.2.1", "192.0.2.1", True),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
        ("unknown", "", False),
    ],
)
def test_a_client_is_an_address_or_a_network_of_64_bits(one, other, is_same):
    assert (client_of(one) == client_of(other)) == is_same
