"""A generation of the graph, made by the real builder from more triples than one run holds."""

import resource
import subprocess
import sys

import pytest

from marc2rdf.graph import generations

# About 30 MB: three runs.
TRIPLES = 100_000
BUILD = f"""
import sys
from pathlib import Path
from marc2rdf.graph import changes
changes._TWO_LEVELS = int(sys.argv[2])
graph = changes.Generation(None, Path(sys.argv[1]))
for number in range({TRIPLES}):
    graph.add(b'<urn:s:%d> <urn:p> "%0280d" .\\n' % (number, number))
    graph.advanced(number / {TRIPLES})
graph.end()
graph.finish()
"""
with_many_files_and_few = pytest.mark.parametrize(
    "open_files", [resource.getrlimit(resource.RLIMIT_NOFILE)[1], 256]
)


def build(path, limit, value, large=TRIPLES * 2):
    return subprocess.run(
        [sys.executable, "-c", BUILD, path, str(large)],
        preexec_fn=lambda: resource.setrlimit(limit, (value, value)),
        capture_output=True,
        text=True,
    )


def numbers(path):
    with generations.opened(path) as store:
        return {int(quad.subject.value[6:]): int(quad.object.value) for quad in store}


@with_many_files_and_few
def test_a_merge_that_starts_early_loses_no_later_triple(tmp_path, open_files):
    build(tmp_path / "1", resource.RLIMIT_NOFILE, open_files, large=1000).check_returncode()
    assert numbers(tmp_path / "1") == {number: number for number in range(TRIPLES)}


@with_many_files_and_few
def test_every_triple_arrives_and_each_index_is_one_file(tmp_path, open_files):
    path = tmp_path / "1"
    assert build(path, resource.RLIMIT_NOFILE, open_files).returncode == 0
    assert numbers(path) == {number: number for number in range(TRIPLES)}
    # The strings, and the triples in three orders.
    assert sum(file.stat().st_size > 100_000 for file in path.glob("*.sst")) == 4


# A run's files are 1.5 to 2.5 MB each, and the merged ones over 4 MB.
@pytest.mark.parametrize("size", [500_000, 3_000_000], ids=["a run", "the merge"])
def test_a_full_disk_publishes_nothing(tmp_path, size):
    result = build(path := tmp_path / "1", resource.RLIMIT_FSIZE, size)
    assert "could not be written" in result.stderr and "File too large" in result.stderr
    assert not (path / "readers.lock").exists()
