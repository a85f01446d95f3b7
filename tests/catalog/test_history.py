"""A catalogue depends on its records, not on their history of loads, deletions and undos."""

import random
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from records import authority, book, file

from marc2rdf import Catalog

NAMES = ["García, Ana", "GARCIA, ANA", "Paz, Eva"]
TOPICS = ["Agua", "Ríos", "Lagos", "AGUA"]
UNDO_DEPTH = 7
# Rows that do not hold a record's position, which does depend on history.
DERIVED = """
    SELECT * FROM counts; SELECT * FROM entities; SELECT * FROM entity_forms;
    SELECT id, target, role, year FROM uses JOIN records ON n = record;
    SELECT r.id, tag, l.id FROM record_links l JOIN records r ON n = record;
    SELECT id, key FROM link_lookups JOIN records ON n = record;
    SELECT id, key FROM link_keys JOIN records ON n = record;
    SELECT id, kind, names, rest, facets FROM search JOIN records ON n = search.rowid
"""


def any_record(chance):
    number, name, (topic, other) = str(chance.randrange(4)), chance.choice(NAMES), chance.sample(TOPICS, 2)
    fields = [
        f"100 1# $a {name}",
        f"700 1# $a {chance.choice(NAMES)} $t Obra. $l Inglés",
        f"600 14 $a {name} $x Crítica",
        f"650 #4 $a {topic} $9 {chance.randrange(5)}",
        f"650 #4 $a {other}",
        f"773 0# $t Sur $w {chance.randrange(5)}",
        f"785 00 $t Norte $w (OCoLC){chance.randrange(2)}",
        f"035 ## $a (OCoLC){chance.randrange(2)}",
        f"260 ## $c 19{chance.randrange(10, 13)}",
        "240 10 $a Obra",
    ]
    hidden = ["942 ## $n 1"] * (chance.random() < 0.15)
    kinds = [
        book(number, *chance.sample(fields, 7), *hidden),
        authority(f"150 ## $a {topic}", f"{chance.choice('45')}50 ## $a {other}", *hidden, id=number),
        authority(f"100 1# $a {name}", f"{chance.choice('45')}00 1# $a {chance.choice(NAMES)}", id=number),
        authority(f"100 1# $a {name} $t Obra", id=number),
    ]
    made = chance.choices(kinds, [5, 2, 2, 1])[0]
    return replace(made, leader=made.leader.replace("n", "d", 1)) if chance.random() < 0.2 else made


def contents(catalog):
    with closing(sqlite3.connect(catalog.path / "catalog.sqlite")) as db:
        db.execute("INSERT INTO search (search, rank) VALUES ('integrity-check', 1)")
        tables = [set(db.execute(query)) for query in DERIVED.split(";")]
    return set(catalog.query("CONSTRUCT WHERE { ?s ?p ?o }")), *tables


@pytest.mark.parametrize("seed", range(6))
def test_any_history_gives_what_one_fresh_load_does(tmp_path, catalog, seed):
    chance, surviving, earlier, last = random.Random(seed), {}, [], None
    for step in range(14):
        # The first load stays, so that there is something to compare.
        if len(earlier) > 1 and chance.random() < 0.3:
            catalog.undo()
            surviving, last = earlier.pop()
            continue
        earlier = [*earlier, (dict(surviving), last)][-UNDO_DEPTH:]
        if surviving and chance.random() < 0.2:
            kind, number = chance.choice(sorted(surviving))
            catalog.delete(number, authority=kind == "authority")
            del surviving[kind, number]
            continue
        # Each in a file of its own, so one load may change a record several times.
        made = [any_record(chance) for _ in range(chance.randrange(1, 6))]
        catalog.load(*map(file, [*made, book("always", f"500 ## $a {step}")]))
        surviving |= {(each.kind, each.id): each for each in made}
        surviving = {key: each for key, each in surviving.items() if each.leader[5] != "d"}
        last = book("always", f"500 ## $a {step}")
    fresh = Catalog(tmp_path / "fresh")
    fresh.load(file(last, *surviving.values()))
    assert contents(catalog) == contents(fresh)
    assert {each.digest() for each in catalog.records()} == {each.digest() for each in fresh.records()}
