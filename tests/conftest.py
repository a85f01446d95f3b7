"""Fixtures that every area's tests share."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from marc2rdf.cli import main

SHARED = Path(os.environ.get("MARC2RDF_SHARED", Path(__file__).parents[2] / "shared"))


@pytest.fixture(autouse=True, scope="session")
def english_locale():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LANGUAGE", "en")
        yield


@pytest.fixture(scope="session")
def require():
    """`require(found, what)` skips the test where something is missing; in CI it fails instead."""

    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
        return found

    return check


@pytest.fixture(scope="session")
def shared(require):
    require(SHARED.is_dir(), "the real records and reference files in ../shared (or $MARC2RDF_SHARED)")
    return SHARED


@pytest.fixture(scope="session")
def corpus(shared):
    return shared / "corpus"


@pytest.fixture(scope="session")
def cli():
    """`cli("convert", path)` runs the command in this process and gives Click's result."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(
            main, [str(each) for each in arguments], input=stdin, catch_exceptions=False
        )

    return run
