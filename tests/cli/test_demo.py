"""`demo`, from the command line."""

import json
import socket

import pytest
from servers import fetch, free_port, running, wait_until

import marc2rdf
from marc2rdf import sample


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder where a program started from now on keeps its temporary files."""
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


def test_it_serves_the_sample_and_leaves_nothing_behind(tmp_path, temporary):
    port, log = free_port(), tmp_path / "log"
    books = [each for path in sample.paths() for each in marc2rdf.read(path) if each.kind != "authority"]
    with running("marc2rdf", "demo", "--port", port, log=log) as server:
        wait_until(lambda: "Serving at" in log.read_text(), server)
        assert f":{port}/" in log.read_text()
        address = f"http://127.0.0.1:{port}"
        assert json.loads(fetch(f"{address}/healthz")[1])["records"] == len(books)
        assert f"<http://localhost:{port}/work/m001>" in fetch(f"{address}/work/m001.nt")[1]
        assert ".nt.gz" in fetch(f"{address}/dumps")[1]
        assert list(temporary.iterdir())
        server.terminate()
        assert server.wait(30) == 0
    assert not list(temporary.iterdir())


def test_a_port_in_use_is_explained(tmp_path, temporary):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port, log = taken.getsockname()[1], tmp_path / "log"
        with running("marc2rdf", "demo", "--port", port, log=log) as server:
            assert server.wait(60) == 2
    assert f"port {port}" in log.read_text() and "Try another --port" in log.read_text()
    assert not list(temporary.iterdir())
