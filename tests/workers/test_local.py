"""Batches in worker processes on this machine."""

import os
import resource
import subprocess
import sys

import pytest

from marc2rdf.errors import Marc2RdfError
from marc2rdf.workers import Workers

# Long ones and short ones in turn, so that a tray still holds the end of an earlier batch.
BATCHES = [f"lote {number} " * (30_000 if number % 3 else 1) for number in range(40)]
WHO_STARTED_THEM = """
import threading, sys
from marc2rdf.workers import Workers
if sys.argv[1:]:
    threading.Thread(target=threading.Event().wait, daemon=True).start()
sys.inherited = True
print(*set(Workers(2).map(eval, ["hasattr(__import__('sys'), 'inherited')"] * 8)))
"""


@pytest.mark.parametrize("trays", [64, 3, 0])
def test_results_come_whole_and_in_order_with_any_number_of_trays(monkeypatch, trays):
    monkeypatch.setattr("marc2rdf.workers.trays._MOST_TRAYS", trays)
    assert list(Workers(2).map(str.upper, BATCHES)) == [batch.upper() for batch in BATCHES]


def test_a_limit_on_the_size_of_files_loses_no_batch():
    program = "from marc2rdf.workers import *; print(sum(map(len, Workers(2).map(bytes, [90_000] * 9))))"
    printed = subprocess.check_output(
        [sys.executable, "-c", program],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert int(printed) == 810_000


def test_a_process_with_another_thread_is_not_forked():
    command = [sys.executable, "-c", WHO_STARTED_THEM]
    assert subprocess.check_output(command) == b"True\n"
    assert subprocess.check_output([*command, "with a thread"]) == b"False\n"


def test_a_worker_that_dies_is_explained():
    with pytest.raises(Marc2RdfError, match="fewer --jobs"):
        list(Workers(2).map(os._exit, [1] * 8))
