"""`marc2rdf editor`, with a package, a registry and an npm of the test's own."""

import hashlib
import io
import tarfile
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from records import book, file

from marc2rdf import Catalog
from marc2rdf.web import create_app, editor

FILES = {"yasqe.min.js": b"// script", "yasqe.min.css": b"/* style */"}


def package(path, files=FILES):
    path.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(path, "w:gz") as archive:
        for name, data in (files | {"../../../other": b"x"}).items():
            member = tarfile.TarInfo(f"package/build/{name}")
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return path


def installed(folder):
    return {each.name: each.read_bytes() for each in folder.glob("*")}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The current folder, with the settings of a catalogue, no editor and no npm."""
    monkeypatch.setattr(
        editor, "SHA256", {name: hashlib.sha256(data).hexdigest() for name, data in FILES.items()}
    )
    monkeypatch.setattr(editor, "SHARED_FOLDER", tmp_path / "vendor")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "catalog").mkdir()
    (tmp_path / "catalog/marc2rdf.toml").touch()
    return tmp_path


def test_from_a_file_to_a_running_site(cli, folder, monkeypatch):
    monkeypatch.setattr("marc2rdf.catalog.load.steps.reference_triples", lambda _: b"")
    Catalog("catalog").load(file(book(1)))
    client, browser = create_app("catalog").test_client(), {"Accept": "text/html"}
    assert "yasqe" not in client.get("/sparql", headers=browser).text
    assert cli("editor", package(folder / "y.tgz")).exit_code == 0
    assert installed(folder / "catalog/editor") == FILES
    page = client.get("/sparql", headers=browser).text
    assert "/static/vendor/yasqe.min.js" in page and '"schema:isbn"' in page
    assert client.get("/static/vendor/yasqe.min.js").data == FILES["yasqe.min.js"]
    assert client.get("/static/vendor/other").status_code == 404


def test_from_a_registry(cli, folder):
    package(folder / "registry/@zazuko/yasqe/-/yasqe-4.6.2.tgz")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="registry")) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        missing, found = cli("editor", f"{address}none.tgz"), cli("editor", address)
        server.shutdown()
    assert missing.exit_code == 2 and "Could not fetch" in missing.stderr
    assert found.exit_code == 0 and installed(folder / "catalog/editor") == FILES


def test_from_npm_for_every_catalogue_and_only_once(cli, folder):
    assert "npm is not installed" in cli("editor", "--all").stderr
    npm = folder / "npm"
    npm.write_text(
        f'#!/bin/sh\n[ "$1 $2" = "pack @zazuko/yasqe@4.6.2" ] && /bin/cp {package(folder / "y.tgz")} .'
    )
    npm.chmod(0o755)
    assert cli("editor", "--all").exit_code == 0 and installed(folder / "vendor") == FILES
    npm.unlink()
    assert cli("editor", "--all").exit_code == 0


def test_nothing_else_is_installed(cli, folder):
    (folder / "cut.tgz").write_bytes(package(folder / "y.tgz").read_bytes()[:60])
    altered = package(folder / "altered.tgz", FILES | {"yasqe.min.js": b"// other"})
    for source in (altered, "cut.tgz", "catalog/marc2rdf.toml"):
        done = cli("editor", source)
        assert done.exit_code == 2 and "Nothing was installed" in done.stderr
    assert not (folder / "catalog/editor").exists()
    assert "no catalogue" in cli("editor", "y.tgz", "--catalog", "elsewhere").stderr
