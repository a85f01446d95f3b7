"""The sample as a site, published under a base with a path."""

import pytest

from marc2rdf import Catalog, sample
from marc2rdf.web import create_app

SETTINGS = """base = "https://datos.example.org/bn/"
title = "Bibliografía de muestra"
publisher = "Biblioteca de ejemplo"
license = "https://creativecommons.org/publicdomain/zero/1.0/"
license-name = "CC0"
check-max-bytes = 20000
"""


@pytest.fixture(scope="session")
def make_site(tmp_path_factory):
    def make(*files):
        folder = tmp_path_factory.mktemp("site")
        (folder / "marc2rdf.toml").write_text(SETTINGS, "utf-8")
        Catalog(folder).load(*files)
        app = create_app(folder)
        app.testing = True
        return app

    return make


@pytest.fixture(scope="session")
def sample_site(make_site):
    app = make_site(*sample.paths())
    app.extensions["marc2rdf"].dump()
    return app


@pytest.fixture
def visitor(sample_site):
    return sample_site.test_client()
