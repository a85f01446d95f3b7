"""What a backup takes, and what it may replace."""

import shutil

import pytest
from records import book, file

from marc2rdf import Catalog
from marc2rdf.errors import CatalogError

RULES = (
    'from marc2rdf.rules import WORK, text\ntext("591a", WORK, "summary Summary", "$a Un río. → Un río.")\n'
)


def test_a_backup_replaces_the_earlier_one_and_leaves_other_files(catalog, tmp_path):
    catalog.load(file(book(1)))
    catalog.backup(copy := tmp_path / "copy")
    (copy / "notes.txt").write_text("mine")
    catalog.load(file(book(2)))
    catalog.backup(copy)
    assert len(list(Catalog(copy).query("SELECT ?s { ?s a bf:Instance }"))) == len(Catalog(copy)) == 2
    assert [each.name for each in (copy / "graph").iterdir()] == ["2"]
    assert (copy / "notes.txt").read_text() == "mine"
    assert Catalog(copy).undo().deleted == 1


def test_a_backup_never_replaces_a_catalogue(catalog, tmp_path):
    other = Catalog(tmp_path / "other")
    catalog.load(file(book(1)))
    other.load(file(book(2), book(3)))
    catalog.backup(tmp_path / "copy")
    for source, target in (
        (catalog, other.path),
        (catalog, catalog.path),
        (Catalog(tmp_path / "copy"), tmp_path / "copy"),
    ):
        with pytest.raises(CatalogError, match="not empty"):
            source.backup(target)
    assert len(other) == 2


def test_a_backup_stands_alone_though_the_settings_name_files_elsewhere(catalog, tmp_path):
    (elsewhere := tmp_path / "etc").mkdir()
    (elsewhere / "local.py").write_text(RULES)
    (elsewhere / "logo.svg").write_text("<svg/>")
    catalog.path.mkdir(0o750)
    (catalog.path / "marc2rdf.toml").write_text(f'rules = ["../etc/local.py"]\nlogo = "{elsewhere}/logo.svg"')
    catalog.load(file(book(1)))
    catalog.backup(tmp_path / "copy")
    shutil.rmtree(elsewhere)
    copy = Catalog(tmp_path / "copy")
    assert (copy.path / copy.settings().logo).read_text() == "<svg/>"
    assert copy.path.stat().st_mode & 0o777 == 0o750
    copy.load(file(book(2, "591 ## $a Resumen")))
    assert copy.query("ASK { ?work bf:summary ?summary }")


def test_an_emptied_catalogue_replaces_no_backup(catalog, tmp_path):
    catalog.load(file(book(1)))
    catalog.backup(tmp_path / "copy")
    catalog.undo()
    with pytest.raises(CatalogError, match="no records"):
        catalog.backup(tmp_path / "copy")
    assert len(Catalog(tmp_path / "copy")) == 1
