"""What earlier pushes left in one graph of one store, kept in a database beside the catalogue."""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

from marc2rdf.catalog import View, database
from marc2rdf.exchange.store_reader import Subjects, sample_digest

# The kind and the id of a record or an entity, whose triples are sent together.
ResourceKey = tuple[str, str]
REFERENCE: ResourceKey = ("reference", "")
FOLDER = "pushes"
# In place of a digest. A subject that was removed is remembered, since a restored store may have it again.
UNKNOWN, REMOVED = "?", ""
# Of each sort: those sent last show a store that went back in time, and the others one that lost a part.
_SAMPLES = 100
_ABOVE_ANY_DIGEST = "g"
_DUMPS = "dumps.tsv"


class Version(NamedTuple):
    """A state of the catalogue. Each rebuild starts a build, and each load a generation."""

    build: str
    generation: int


NO_VERSION = Version("", 0)


class Held(NamedTuple):
    """What the store has of one resource: the digest of each subject, and how many triples they come to."""

    version: Version
    digests: dict[str, str]
    triples: int


class PushState:
    """The table `units` has a row for each resource, and `samples` the subjects that a store is asked for.

    No method commits: the caller does, with `with state.db`.
    """

    def __init__(self, path: Path) -> None:
        self.db = sqlite3.connect(path)
        self.db.executescript("""
            PRAGMA journal_mode = WAL;
            CREATE TABLE IF NOT EXISTS state (name PRIMARY KEY, value);
            CREATE TABLE IF NOT EXISTS units (kind, id, build, generation, subjects, UNIQUE (kind, id));
            CREATE TABLE IF NOT EXISTS samples (subject UNIQUE, digest, lot, is_recent);
            CREATE TEMP TABLE queue (kind, id, UNIQUE (kind, id));
        """)
        if not self.db.execute("SELECT 1 FROM pragma_table_info('units') WHERE name = 'triples'").fetchone():
            # An earlier release kept no counts, so the next push goes over everything.
            self.db.executescript("""
                BEGIN;
                ALTER TABLE units ADD COLUMN triples DEFAULT 0;
                CREATE INDEX units_by_size ON units (triples);
                UPDATE units SET build = '';
                DELETE FROM state WHERE name = 'build';
                COMMIT;
            """)

    def values(self) -> dict[str, str | int]:
        """Return what is known of the whole graph.

        `build` and `generation` are those of the last push that ended. `was_empty` is whether the first found
        nothing there, and `others` how many triples that were not ours the last found. `is_in_doubt` is set
        from when a check fails until every subject has been compared.
        """
        return dict(self.db.execute("SELECT name, value FROM state"))

    def set_values(self, **values: str | int) -> None:
        self.db.executemany("INSERT OR REPLACE INTO state (name, value) VALUES (?, ?)", values.items())

    def resources(self) -> Iterable[ResourceKey]:
        return self.db.execute("SELECT kind, id FROM units")

    def triples(self) -> int:
        return int(self.db.execute("SELECT total(triples) FROM units").fetchone()[0])

    def held(self, resource: ResourceKey) -> Held:
        query = "SELECT build, generation, subjects, triples FROM units WHERE (kind, id) = (?, ?)"
        if not (row := self.db.execute(query, resource).fetchone()):
            return Held(NO_VERSION, {}, 0)
        build, generation, subjects, triples = row
        digests = {subject[1:-1]: each for subject, each in json.loads(zlib.decompress(subjects)).items()}
        return Held(Version(build, generation), digests, triples)

    def set_held(self, resource: ResourceKey, held: Held) -> None:
        if subjects := {f"<{subject}>": each for subject, each in held.digests.items()}:
            self.db.execute(
                "INSERT OR REPLACE INTO units (kind, id, build, generation, subjects, triples)"
                " VALUES (?, ?, ?, ?, ?, ?)",
                (*resource, *held.version, zlib.compress(json.dumps(subjects).encode(), 1), held.triples),
            )

    def enqueue(self, resources: Iterable[ResourceKey]) -> int:
        """Make these the resources to send, each once, and return how many they are. They wait on disk."""
        self.db.execute("DELETE FROM queue")
        return self.db.executemany("INSERT OR IGNORE INTO queue (kind, id) VALUES (?, ?)", resources).rowcount

    def queued(self) -> Iterator[ResourceKey]:
        return self.db.execute("SELECT kind, id FROM queue ORDER BY rowid")

    def samples(self) -> dict[str, str]:
        """Return the `sample_digest` that the store should give for each of a few subjects."""
        return dict(self.db.execute("SELECT subject, digest FROM samples"))

    def drop_samples(self, subjects: Iterable[str]) -> None:
        self.db.executemany("DELETE FROM samples WHERE subject = ?", zip(subjects))

    def add_samples(self, subjects: Subjects, digests: Mapping[str, str], recent: Iterable[str] = ()) -> None:
        """Keep the `recent` subjects as samples, and those with the lowest digests, which is a fair draw."""
        query = "SELECT lot FROM samples WHERE NOT is_recent ORDER BY lot LIMIT 1 OFFSET ?"
        (highest,) = self.db.execute(query, (_SAMPLES - 1,)).fetchone() or (_ABOVE_ANY_DIGEST,)
        drawn = sorted((each for each in subjects if digests[each] < highest), key=digests.__getitem__)
        if not (chosen := dict.fromkeys(drawn[:_SAMPLES], False) | dict.fromkeys(recent, True)):
            return
        for subject, is_recent in chosen.items():
            self.db.execute(
                f"INSERT OR {'REPLACE' if is_recent else 'IGNORE'} INTO samples"
                " (subject, digest, lot, is_recent) VALUES (?, ?, ?, ?)",
                (subject, sample_digest(subjects.get(subject, [])), digests[subject], is_recent),
            )
        self.db.execute(
            "DELETE FROM samples"
            " WHERE rowid NOT IN (SELECT rowid FROM samples WHERE is_recent ORDER BY rowid DESC LIMIT ?1)"
            " AND rowid NOT IN (SELECT rowid FROM samples WHERE NOT is_recent ORDER BY lot LIMIT ?1)",
            (_SAMPLES,),
        )

    def doubt(self) -> None:
        """Note that the store may hold anything, so that each resource is compared with it."""
        self.db.execute("UPDATE units SET build = ''")
        self.set_values(build="", is_in_doubt=True)

    def forget(self) -> None:
        for table in ("units", "samples", "state"):
            self.db.execute(f"DELETE FROM {table}")


def digest(triples: list[bytes]) -> str:
    """Return the digest of one subject's triples, in any order."""
    return blake2b(b"".join(sorted(triples))[:-1], digest_size=8).hexdigest()


def state_name(endpoint: str, graph: str) -> str:
    return blake2b(f"{endpoint} {graph}".encode(), digest_size=8).hexdigest()


def last_pushed(path: Path) -> Version:
    try:
        with closing(database.open_to_read(path)) as db:
            values = dict(db.execute("SELECT name, value FROM state"))
    except sqlite3.Error:
        return NO_VERSION
    return Version(values.get("build", ""), values.get("generation", 0))


def note_dump(view: View, sha256: str) -> None:
    """Remember which version a dump has, since a store may be adopted after later dumps took its place."""
    (folder := view.folder / FOLDER).mkdir(exist_ok=True)
    with (folder / _DUMPS).open("a") as notes:
        notes.write(f"{sha256}\t{view.build}\t{view.generation}\n")


def dumped_version(view: View, sha256: str) -> Version:
    """Return the version of the dump with this checksum; NO_VERSION if it is not one of this build."""
    path = view.folder / FOLDER / _DUMPS
    for line in reversed(path.read_text().splitlines() if path.exists() else []):
        start, _, generation = line.rpartition("\t")
        if start == f"{sha256}\t{view.build}" and generation.isdigit() and int(generation) <= view.generation:
            return Version(view.build, int(generation))
    return NO_VERSION
