"""`convert --catalog` and `validate --catalog`."""

import json

import pytest
from records import book, file

SETTINGS = """base = "https://example.org/"
withhold = ["59X"]
id-prefix = "bn-"
agency = "AR-X"
level = "minimal"
waive = ["005"]
"""
RECORD = file(book(1, "590 ## $a SECRET $a SECRET2")).getvalue()


@pytest.fixture
def where(tmp_path):
    (tmp_path / "marc2rdf.toml").write_text(SETTINGS)
    return "--catalog", tmp_path


def test_convert_follows_the_settings_unless_a_flag_overrides_them(cli, where):
    output = cli("convert", "-", "--to", "nt", *where, stdin=RECORD).stdout
    assert "<https://example.org/work/bn-1>" in output and '"AR-X"' in output and "SECRET" not in output
    output = cli(
        "convert", "-", "--to", "nt", *where, "--base", "https://b.example/", "--id-prefix", "", stdin=RECORD
    ).stdout
    assert "<https://b.example/work/1>" in output and "SECRET" not in output


def test_validate_follows_the_settings(cli, where):
    report = json.loads(cli("validate", "-", "--report", "json", *where, stdin=RECORD).stdout)
    assert (report["totals"]["level"], report["totals"]["waived"]) == ("minimal", ["005"])
    assert {each["id"] for each in report["findings"]} == {"bn-1"}
    assert "003" not in {each["rule"] for each in report["findings"]}


def test_without_the_flag_no_catalogue_is_read(cli, tmp_path, monkeypatch):
    (tmp_path / "catalog").mkdir()
    (tmp_path / "catalog/marc2rdf.toml").write_text(SETTINGS)
    monkeypatch.chdir(tmp_path)
    assert "<http://localhost:8000/work/1>" in cli("convert", "-", "--to", "nt", stdin=RECORD).stdout


@pytest.mark.parametrize("command", ["convert", "validate"])
def test_a_folder_with_no_settings_is_refused(cli, tmp_path, command):
    result = cli(command, "-", "--catalog", tmp_path / "catalgo", stdin=RECORD)
    assert (result.exit_code, result.stdout) == (2, "") and "catalgo has no marc2rdf.toml" in result.stderr
