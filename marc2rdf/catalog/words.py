"""How text is sorted and searched."""

import re
from functools import lru_cache
from hashlib import blake2b

from stdnum import isbn

from marc2rdf.mapping.keys import fold

_WORD = re.compile(r"[^\W_]+")
_ISBN = re.compile(r"(?<![\w-])\d[\d-]{8,15}[\dXx](?![\w-])")
_MOST_WORDS = 24


def sort_key(text: str) -> str:
    """Spanish order: accents and punctuation do not count, and ñ follows n."""
    return " ".join(_WORD.findall(fold(text))).replace("ñ", "n\uffff")[:120]


def with_isbn13(text: str) -> str:
    """Each ISBN in one form, in the index and in queries alike."""
    return _ISBN.sub(
        lambda found: isbn.to_isbn13(isbn.compact(found[0])) if isbn.is_valid(found[0]) else found[0], text
    )


def match_words(query: str) -> list[str]:
    """FTS5 terms in which nothing that the user typed is an operator."""
    words = _WORD.findall(with_isbn13(fold(query[:1000])))[:_MOST_WORDS]
    return [f'{{title names rest}} : "{word}"' for word in words]


@lru_cache(maxsize=1 << 14)
def facet_token(name: str, value: object) -> str:
    """A facet's value as one word of the index."""
    return blake2b(f"{name}={value}".encode(errors="replace"), digest_size=8).hexdigest()
