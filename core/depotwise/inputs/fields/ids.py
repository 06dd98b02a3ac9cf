"""Finds the id that another table means, after a spreadsheet or a typist has been at it."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache


def resolver(known: Iterable[tuple[str, str]]) -> Callable[[str], str]:
    """From (id, name) pairs. A name, another case or lost zeros count where they fit only one id."""
    ids, owners = set(), defaultdict(set)
    for each, name in known:
        ids.add(each)
        for spelling in filter(None, (_loose(each), _loose(name))):
            owners[spelling].add(each)

    @cache
    def resolve(text: str) -> str:
        fitting = owners.get(_loose(text), ())
        return min(fitting) if text not in ids and len(fitting) == 1 else text

    return resolve


def _loose(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().removesuffix(".0").lstrip("0")
