"""The limits on the size of a file. Each is checked by counting, before the costly work."""

MOST = {"bytes": 100_000_000, "lines": 2_000_000, "spins": 200_000_000, "pieces": 5_000_000}
_MEANINGS = {"lines": "lines, rows or sequences", "pieces": "lists, objects, strings or tags"}


def check(**counts: int) -> None:
    """Refuse a file that has more of something than `MOST` allows."""
    for name, count in counts.items():
        if count > MOST[name]:
            raise ValueError(f"a file may have {MOST[name]:,} {_MEANINGS.get(name, name)} at most")


def check_text(text: str) -> None:
    """Refuse a text with too many rows or pieces, before a parser builds them.

    A piece is a list, object, string or tag, and takes some 100 bytes once parsed. Their number is
    estimated from the brackets and quotes.
    """
    nests = sum(text.count(bracket) for bracket in "[{<" if bracket in text)
    # Keys are left out: the parser keeps one copy of each.
    quotes = [quote for quote in "\"'" if nests and quote in text]
    strings = sum(text.count(quote) // 2 - text.count(f"{quote}:") for quote in quotes)
    rows = max(map(text.count, ("\n", "],[", "], [") if nests > MOST["lines"] else ("\n",)))
    check(lines=rows, pieces=nests + max(strings, 0))
