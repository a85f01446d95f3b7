"""No address is published with a user or a password."""

import pytest
from records import record

from marc2rdf.marc.privacy import Privacy


def public_text(text):
    return Privacy().public(record(f"500 ## $a {text}")).record.first("500", "a")


@pytest.mark.parametrize(
    ("given", "public"),
    [
        ("ftp://ana:secret@example.org/a", "ftp://example.org/a"),
        ("ftp://ana@example.org/", "ftp://example.org/"),
        ("https://ana:1234@example.org:8080/a@b", "https://example.org:8080/a@b"),
        ("ftp://ana@example.com:p@ss@example.org/", "ftp://example.org/"),
        ("ftp://ana:se/cr#et?@example.org/", "ftp://example.org/"),
        ("telnet://:secret@example.org", "telnet://example.org"),
        ("En ftp://a:b@example.org y ftp://c:d@example.com.", "En ftp://example.org y ftp://example.com."),
        ("http://example.org/?url=ftp://a:b@example.com", "http://example.org/?url=ftp://example.com"),
        (
            "http://example.org/?u=ftp%3A%2F%2Fa%3Ab%40example.com",
            "http://example.org/?u=ftp%3A%2F%2Fexample.com",
        ),
        ("https://example.org/?user=ana&Password=secret&db=1", "https://example.org/?db=1"),
        ("https://example.org/?api_key=secret#top", "https://example.org/?#top"),
    ],
)
def test_the_address_stays_and_its_credentials_go(given, public):
    assert public_text(given) == public


@pytest.mark.parametrize(
    "text",
    [
        "mailto:ana@example.org",
        "https://example.org/@ana",
        "https://example.org:8080/@ana",
        "https://example.org?to=ana@example.org",
        "http://[::1]/a@b",
        "https://example.org: escriba a ana@example.org",
        "https://example.org/?user=ana&compass=1&clave=123",
    ],
)
def test_anything_else_is_left_alone(text):
    assert public_text(text) == text
