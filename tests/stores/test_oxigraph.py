"""A generation of the graph, made by the real builder from enough triples for the bulk loader."""

import resource
import subprocess
import sys

import pytest

from marc2rdf.stores.interface import Query
from marc2rdf.stores.oxigraph.store import OxigraphStore

# About 30 MB.
TRIPLES = 100_000
BUILD = f"""
import sys
from pathlib import Path
from marc2rdf.stores.oxigraph.store import OxigraphStore
writer = OxigraphStore(Path(sys.argv[1])).writer(1, from_scratch=True)
for number in range({TRIPLES}):
    writer.add(b'<urn:s:%d> <urn:p> "%0280d" .\\n' % (number, number))
writer.close()
writer.finish()
"""


def build(folder, limit, value):
    return subprocess.run(
        [sys.executable, "-c", BUILD, folder],
        preexec_fn=lambda: resource.setrlimit(limit, (value, value)),
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("open_files", [resource.getrlimit(resource.RLIMIT_NOFILE)[1], 256])
def test_every_triple_arrives_and_each_index_is_one_file(tmp_path, open_files):
    store = OxigraphStore(tmp_path)
    assert build(tmp_path, resource.RLIMIT_NOFILE, open_files).returncode == 0
    with store.opened(1) as graph:
        numbers = {int(s.value[6:]): int(o.value) for s, o in graph(Query("SELECT ?s ?o { ?s ?p ?o }", {}))}
    assert numbers == {number: number for number in range(TRIPLES)}
    # The strings, and the triples in three orders.
    assert sum(file.stat().st_size > 100_000 for file in store.path(1).glob("*.sst")) == 4


@pytest.mark.parametrize("size", [500_000, 3_000_000])
def test_a_full_disk_publishes_nothing(tmp_path, size):
    result = build(tmp_path, resource.RLIMIT_FSIZE, size)
    assert "could not be written" in result.stderr and "File too large" in result.stderr
    assert not (OxigraphStore(tmp_path).path(1) / "readers.lock").exists()
