"""What can be wrong with an input, and the wording shared by those messages.

A message names an argument as `name=` or `name=value`, and a function as `name()`, in backticks.
The warehouse rewrites these as its flags and commands.
"""

from collections.abc import Iterable

_WHOLE_FROM = 1e5
"""From here on, six significant digits leave no decimals."""


class InputError(ValueError):
    """The input cannot give a right answer. The message says why, and what to do."""


class InfeasibleError(InputError):
    """No matrix with the given zeros and signs can meet the totals."""


class ConvergenceError(InputError):
    """An iteration ended before every margin was met."""


class NotProductiveError(InputError):
    """Some sectors use more than they make, so no Leontief inverse exists."""


def listed(items: Iterable[object], most: int = 6) -> str:
    """The first few items, for a message.

    >>> listed("abcd", most=2)
    'a, b and 2 more'
    """
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:most])
    return f"{shown} and {len(texts) - most} more" if len(texts) > most else shown


def amount(value: float) -> str:
    """A figure for a message: grouped digits when large, six significant ones when small."""
    return f"{value:,.0f}" if abs(value) >= _WHOLE_FROM else f"{value:,.6g}"


def rounded(value: float, digits: int = 2) -> str:
    """An estimate for a message, without the digits that its interval does not support.

    >>> rounded(1_234_567), rounded(0.04567)
    ('1,200,000', '0.046')
    """
    return amount(float(f"{value:.{digits}g}"))


def require_choice(what: str, given: str, choices: Iterable[str]) -> None:
    """Refuse a name that is not among the choices."""
    known = list(choices)
    if given not in known:
        raise InputError(f"There is no {what} '{given}'. Choose from: {', '.join(known)}.")


def code_mismatch(given: Iterable[str], expected: Iterable[str]) -> str:
    """The missing and the unknown codes in words; empty when both sets agree."""
    have, want = dict.fromkeys(given), dict.fromkeys(expected)
    problems = {
        "missing": [code for code in want if code not in have],
        "unknown": [code for code in have if code not in want],
    }
    return "; ".join(f"{word}: {listed(codes)}" for word, codes in problems.items() if codes)
