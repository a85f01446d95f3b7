"""`query`, from the command line."""

import re

import pytest
from mock_store import mock_store

TITLES = "SELECT ?title { [] a bf:Instance ; bf:title/bf:mainTitle ?title } ORDER BY ?title"


@pytest.fixture
def query(cli, small_catalog):
    return lambda *arguments: cli("query", *arguments, "--catalog", small_catalog)


def test_by_default_it_prints_a_table_of_public_data(query):
    result = query(TITLES)
    assert result.exit_code == 0
    assert re.findall(r"\w[\w ]*\w", result.stdout) == ["title", "Libro 1", "Libro 2", "Libro 3"]


def test_a_query_from_a_file_as_csv(query, tmp_path):
    (tmp_path / "titles.rq").write_text(TITLES, "utf-8-sig")
    result = query(f"@{tmp_path / 'titles.rq'}", "--to", "csv")
    assert result.stdout.splitlines() == ["title", "Libro 1", "Libro 2", "Libro 3"]


def test_an_answer_of_no_is_not_a_failure(query):
    result = query("ASK { ?s ?p 'SECRET' }")
    assert (result.exit_code, result.stdout) == (0, "false\n")


def test_a_graph_as_n_triples(query):
    assert query("CONSTRUCT { <urn:a> <urn:b> 'ñ' } {}", "--to", "nt").stdout == '<urn:a> <urn:b> "ñ" .\n'


def test_a_syntax_error_gives_its_line(query):
    result = query("SELECT ?s\nWHERE { ?s ?p }")
    assert (result.exit_code, result.stdout) == (2, "") and "Syntax error at line 2" in result.stderr


def test_an_update_is_refused(query):
    result = query("INSERT DATA { <urn:a> <urn:b> 1 }")
    assert result.exit_code == 2 and "read-only" in result.stderr


def test_another_endpoint_is_asked_and_named_when_it_fails(cli):
    with mock_store() as store:
        store.data.update("INSERT DATA { <urn:a> <urn:b> 'remota' }")
        command = ("query", "SELECT ?o { ?s ?p ?o }", "--endpoint", store.address)
        answered = cli(*command)
        store.status = 500
        failed = cli(*command)
    assert answered.exit_code == 0 and "remota" in answered.stdout
    assert failed.exit_code == 2 and f"{store.address} gave no answer" in failed.stderr


def test_no_catalogue(refuses_a_missing_catalog):
    refuses_a_missing_catalog("query", "ASK {}")
