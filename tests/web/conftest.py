"""The sample as a site, published under a base with a path."""

import pytest

from marc2rdf import Catalog, sample
from marc2rdf.web import create_app
from marc2rdf.web.views.sparql import POOL

SETTINGS = """base = "https://datos.example.org/bn/"
title = "Bibliografía de muestra"
publisher = "Biblioteca de ejemplo"
license = "https://creativecommons.org/publicdomain/zero/1.0/"
license-name = "CC0"
check-max-bytes = 20000
"""


@pytest.fixture(scope="session")
def make_site(tmp_path_factory):
    apps = []

    def make(*files):
        folder = tmp_path_factory.mktemp("site")
        (folder / "marc2rdf.toml").write_text(SETTINGS, "utf-8")
        Catalog(folder).load(*files)
        apps.append(app := create_app(folder))
        app.testing = True
        return app

    yield make
    for app in apps:
        app.extensions[POOL].close()


@pytest.fixture(scope="session")
def sample_site(make_site):
    app = make_site(*sample.paths())
    app.extensions["marc2rdf"].dump()
    return app


@pytest.fixture
def visitor(sample_site):
    return sample_site.test_client()
