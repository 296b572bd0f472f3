"""Typed text, made fit for a file."""

import unicodedata

# Control codes, halves of pairs, line breaks, and the two code points that XML forbids.
_UNFIT = {"Cc", "Cs", "Zl", "Zp"}
_NOT_CHARACTERS = "\ufffe\uffff"


def printable(text: str) -> str:
    """The text on one line, with a space for each control code. Letters of any script are kept."""
    if text.isprintable():
        return text
    return "".join(
        " " if unicodedata.category(letter) in _UNFIT or letter in _NOT_CHARACTERS else letter
        for letter in text
    )


def one_line(text: str) -> str:
    """The text with its accents composed, and a single space for each run of blanks and control codes."""
    composed = unicodedata.normalize("NFC", text)
    if not composed.isprintable():
        composed = "".join(letter if letter.isprintable() else " " for letter in composed)
    return " ".join(composed.split())
