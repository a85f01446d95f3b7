"""`serve`, from the command line."""

import json
import socket

from servers import fetch, running, site


def test_it_serves_pages_and_queries_on_loopback_and_logs_them(own_catalog):
    with site(own_catalog) as address:
        assert address.startswith("http://127.0.0.1:")
        status, page, _ = fetch(f"{address}work/1")
        assert status == 200 and "Libro 1" in page
        answer = fetch(f"{address}sparql", {"query": "ASK { ?work a bf:Work }", "format": "json"})[1]
        assert json.loads(answer)["boolean"] is True
    assert "/work/1.html" in (own_catalog / "log").read_text()


def test_it_serves_and_asks_for_a_rebuild_after_a_change_of_base(own_catalog):
    (own_catalog / "marc2rdf.toml").write_text('base = "https://example.org/"\n')
    with site(own_catalog) as address:
        assert "<http://localhost:8000/work/1>" in fetch(f"{address}work/1.nt")[1]
    assert "marc2rdf rebuild" in (own_catalog / "log").read_text()


def test_a_port_in_use_is_explained(small_catalog, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port, log = taken.getsockname()[1], tmp_path / "log"
        with running("marc2rdf", "serve", "--catalog", small_catalog, "--port", port, log=log) as server:
            assert server.wait(60) == 2
    assert f"port {port}" in log.read_text() and "Try another --port" in log.read_text()


def test_no_catalogue(refuses_a_missing_catalog):
    refuses_a_missing_catalog("serve", "--port", 0)
