"""The times in the feed of changes."""

from datetime import UTC, datetime

from lxml import etree
from records import book, file


def entry_times(client):
    entries = etree.fromstring(client.get("/changes").data).iterfind("{*}entry")
    return {
        each.findtext("{*}title"): datetime.fromisoformat(each.findtext("{*}updated")) for each in entries
    }


def test_a_client_that_reads_during_a_load_finds_it_among_what_is_newer(make_site):
    site = make_site(records=[book(1)])
    client, visits = site.test_client(), []

    def visit(*_):
        visits.append((entry_times(client), datetime.now(UTC)))

    site.extensions["marc2rdf"].load(file(book(2)), progress=visit)
    ((seen, time_of_visit),) = visits
    assert list(seen) == ["Libro 1"]
    assert [title for title, time in entry_times(client).items() if time > time_of_visit] == ["Libro 2"]
