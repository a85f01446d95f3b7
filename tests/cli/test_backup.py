"""`backup`, from the command line."""

from marc2rdf import Catalog


def test_the_copy_has_the_records_graph_and_settings_but_no_dumps(cli, own_catalog, tmp_path):
    (own_catalog / "marc2rdf.toml").write_text('title = "Nuestro"\n')
    Catalog(own_catalog).dump()
    result = cli("backup", copy := tmp_path / "copy", "--catalog", own_catalog)
    assert (result.exit_code, result.stdout) == (0, "")
    assert f"The copy is in {copy}." in result.stderr

    export = ("export", "--to", "marcxml", "--include-private", "--catalog")
    original = cli(*export, own_catalog).stdout
    own_catalog.rename(tmp_path / "lost")
    assert "SECRET" in original and cli(*export, copy).stdout == original
    assert Catalog(copy).query("ASK { ?title bf:mainTitle 'Libro 2' }")
    assert "Nuestro" in (copy / "marc2rdf.toml").read_text()
    assert not (copy / "dumps").exists()


def test_a_folder_with_files_in_it_is_left_alone(cli, small_catalog, tmp_path):
    (tmp_path / "notes.txt").write_text("ours")
    result = cli("backup", tmp_path, "--catalog", small_catalog)
    assert result.exit_code == 2 and f"{tmp_path} already exists and is not empty" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_no_catalogue(refuses_a_missing_catalog, tmp_path):
    refuses_a_missing_catalog("backup", tmp_path / "copy")
    assert not (tmp_path / "copy").exists()
