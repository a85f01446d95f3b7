"""Search and the indexes, from Python."""

from records import book, file, record


def test_search_ignores_accents_and_the_form_of_an_isbn(catalog):
    catalog.load(file(book(1, "500 ## $a Hormigón", "020 ## $a 031242230X (rúst.)"), book(2)))
    for query in ("HORMIGON", "978-0-312-42230-1", "0-312-42230-x", '"hormigón* ('):
        assert [card.id for card in catalog.search(query).page.items] == ["1"]


def test_search_ignores_the_accents_of_any_script(catalog):
    catalog.load(file(record("245 00 $a Łódź Ελλάδα Straße", "100 1# $a Søren")))
    assert [catalog.search(query).page.total for query in ("lodz", "ελλαδα", "strasse", "soren")] == [1] * 4


def test_spanish_order(catalog):
    catalog.load(file(book(1, *(f"650 #4 $a {word}" for word in ("Zorro", "Álamo", "Ñandú", "Nube", "Oso")))))
    with catalog.view() as view:
        assert [each.label for each in view.index("subjects").items] == [
            "Álamo",
            "Nube",
            "Ñandú",
            "Oso",
            "Zorro",
        ]
