"""Batches in worker processes on this machine."""

import os
import subprocess
import sys

import pytest

from marc2rdf.errors import Marc2RdfError
from marc2rdf.parallel import Workers

BATCHES = [f"lote {number} " * (30_000 if number % 3 else 1) for number in range(40)]
WITH_NO_MAIN_GUARD = """
import sys
from marc2rdf.parallel import Workers
print("started")
sys.inherited = True
print(*set(Workers(2).map(eval, ["hasattr(__import__('sys'), 'inherited')"] * 8)))
"""


def test_results_come_whole_and_in_order():
    assert list(Workers(2).map(str.upper, BATCHES)) == [batch.upper() for batch in BATCHES]


def test_workers_inherit_nothing_and_do_not_run_the_script_again(tmp_path):
    (script := tmp_path / "script.py").write_text(WITH_NO_MAIN_GUARD)
    assert subprocess.check_output([sys.executable, script]) == b"started\nFalse\n"


def test_a_worker_that_dies_is_explained():
    with pytest.raises(Marc2RdfError, match="fewer --jobs"):
        list(Workers(2).map(os._exit, [1] * 8))
