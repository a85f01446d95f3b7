"""The site: pages, RDF documents, reports and the SPARQL endpoint of one catalogue."""

from marc2rdf.web.app import create_app

__all__ = ["create_app"]
