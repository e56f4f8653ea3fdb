"""What a POSIX shell does to a command line and cmd.exe does not, and reading standard input."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

_OPENING = re.compile(r"(--[\w-]+=)?'([^']*)('?)")


def without_single_quotes(arguments: Sequence[str]) -> list[str]:
    """cmd.exe passes them on, and splits the text between them at its spaces."""
    plain, at = [], 0
    while at < len(arguments):
        argument, end = arguments[at], at
        if (opened := _OPENING.fullmatch(argument)) and not opened[3]:
            later = range(at + 1, len(arguments))
            end = next((place for place in later if "'" in arguments[place]), at)
        quoted = _OPENING.fullmatch(" ".join(arguments[at : end + 1]))
        if quoted and quoted[3] and not _names_a_file(argument):
            plain.append((quoted[1] or "") + quoted[2])
            at = end + 1
        else:
            plain.append(argument)
            at += 1
    return plain


def standard_input(encoding: str | None) -> str:
    """Unicode in any form, whatever the locale. A code page is never guessed from so few words."""
    from ioanalytics.table.errors import InputError
    from warehouse.readers.files.encoding import detect_encoding, is_persian, lacks_persian_yeh

    if sys.stdin.isatty():
        return sys.stdin.read()
    content = sys.stdin.buffer.read()
    refusal = InputError(
        f"The query is not in {encoding or 'UTF-8 or UTF-16'}. Save it as UTF-8, or name its "
        "code page, as in --encoding cp1256."
    )
    try:
        found = encoding or detect_encoding(content, "The query").encoding
        text = content.decode(found).removeprefix("\ufeff")
    except (InputError, LookupError, UnicodeError):
        raise refusal from None
    if not (encoding or found.startswith("utf")):
        raise refusal
    if not lacks_persian_yeh(found):
        return text
    if "ي" in text and not is_persian(text):
        raise InputError(f"In {found}, ي may stand for the Persian ی. Save the query as UTF-8.")
    return text.replace("ي", "ی")


def _names_a_file(argument: str) -> bool:
    try:
        return Path(argument).exists()
    except OSError:
        return False
