"""Loads that are killed or run out of something, in real processes."""

import os
import resource
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest
from records import book, file, iso2709
from servers import wait_until

from marc2rdf.errors import CatalogError

BOOKS = 1200


@pytest.fixture
def loading(tmp_path, catalog):
    """Starts a load of many books onto a catalogue of one."""
    catalog.load(file(book(0)))
    (path := tmp_path / "many.mrc").write_bytes(iso2709(*map(book, range(1, BOOKS + 1))))

    @contextmanager
    def start(limit=None):
        command = ["marc2rdf", "load", path, "--catalog", catalog.path, "--jobs", "1"]
        limited = (lambda: resource.setrlimit(limit[0], (limit[1],) * 2)) if limit else None
        with subprocess.Popen(
            command, stderr=subprocess.PIPE, text=True, preexec_fn=limited, process_group=0
        ) as load:
            yield load

    return start


def works(catalog):
    (row,) = catalog.query("SELECT (COUNT(*) AS ?n) { ?w a bf:Work }")
    assert int(row[0].value) == len(catalog) == catalog.search("libro").page.total
    return len(catalog)


def the_next_load_works(catalog):
    before = works(catalog)
    catalog.load(file(book("next")))
    with catalog.view() as view:
        generations = {str(view.generation - 1), str(view.generation)}
    assert (
        works(catalog) == before + 1
        and {each.name for each in (catalog.path / "graph").iterdir()} == generations
    )


@pytest.mark.parametrize(
    ("moment", "outcomes"),
    [
        ("catalog.sqlite-wal", {1}),
        ("graph/2/LOCK", {1}),
        ("graph/2/bulk-*", {1}),
        ("graph/2/readers.lock", {1, BOOKS + 1}),
    ],
)
def test_a_killed_load_leaves_a_whole_catalogue(catalog, loading, moment, outcomes):
    with loading() as load:
        while load.poll() is None and not any(catalog.path.glob(moment)):
            time.sleep(0.001)
        load.kill()
    assert works(catalog) in outcomes
    the_next_load_works(catalog)


def test_a_load_whose_graph_builder_dies_says_so(catalog, loading):
    with loading() as load:
        wait_until((catalog.path / "graph/2/LOG").exists, load)
        builder = subprocess.check_output(["pgrep", "-P", str(load.pid), "-f", "oxigraph.builder"])
        os.kill(int(builder), signal.SIGKILL)
        message = load.communicate()[1]
    assert load.returncode == 2 and "Nothing was changed" in message and works(catalog) == 1
    the_next_load_works(catalog)


def test_a_second_writer_is_told_to_wait(catalog, loading):
    with loading() as load:
        wait_until((catalog.path / "graph/2").exists, load)
        load.send_signal(signal.SIGSTOP)
        try:
            with pytest.raises(CatalogError, match="Another process"):
                catalog.delete("0")
            assert works(catalog) == 1
        finally:
            load.send_signal(signal.SIGCONT)
    assert works(catalog) == BOOKS + 1


# A limit on the size of files fails a write as a full disk does: first in the graph, then in SQLite.
@pytest.mark.parametrize("size", [100_000, 1_500_000])
def test_a_full_disk_leaves_the_old_catalogue(catalog, loading, size):
    with loading((resource.RLIMIT_FSIZE, size)) as load:
        message = load.communicate()[1]
    assert load.returncode == 2 and "Error: " in message and "Traceback" not in message
    assert works(catalog) == 1
    the_next_load_works(catalog)


def test_a_bulk_load_with_few_open_files(catalog, loading):
    with loading((resource.RLIMIT_NOFILE, 256)) as load:
        load.communicate()
    assert load.returncode == 0 and works(catalog) == BOOKS + 1
