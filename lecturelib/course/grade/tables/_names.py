"""Compare names and ids as platforms, people and spreadsheets write them."""

import re
import unicodedata

SCIENTIFIC = re.compile(r"\d([.,]\d+)?E\+\d+", re.I)  # what a spreadsheet makes of a long id


def plain(text: str) -> str:
    """In lower case, with single spaces and straight apostrophes."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())


def plain_id(text: str) -> str:
    """Without what a platform or a spreadsheet adds to an id, or takes from it."""
    return re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", plain(text).lstrip("#'"))


def words(name: str) -> list[str]:
    """In lower case, without accents, apostrophes or punctuation."""
    decomposed = unicodedata.normalize("NFKD", name)
    letters = "".join(c for c in decomposed if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub("['’]", "", letters.casefold()))


def plain_name(name: str) -> str:
    """The same for "Ada Vole" and "VOLE, Ada"."""
    return " ".join(sorted(words(name)))


def spellings(name: str) -> set[str]:
    """The plain name, and its words run together as in "voleada" or "adavole"."""
    parts = words(name)
    run_together = {"".join(parts[start:] + parts[:start]) for start in range(len(parts))}
    return run_together | {plain_name(name)} if parts else set()


def agree(given: str, listed: str) -> bool:
    """Whether a name confirms an id. It may lack a middle name, or all its accented letters."""
    given_words, listed_words = set(words(given)), set(words(listed))
    in_ascii = unicodedata.normalize("NFC", listed).encode("ascii", "ignore").decode()
    if not (given_words and listed_words):
        return False
    return (
        given_words <= listed_words
        or listed_words <= given_words
        or plain_name(given) in spellings(listed) | spellings(in_ascii)
    )


def overlap(given: str, listed: str) -> bool:
    """Whether two names have a part in common, as "Bo Wren" and "Robert Wren" do."""
    run_together = "".join(words(given))
    return any(
        word in words(given) or (len(word) > 2 and word in run_together) for word in words(listed)
    )
