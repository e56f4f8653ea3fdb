"""Lines that are totals of the others, and would count twice if they were taken for parts."""

from collections.abc import Mapping

import numpy as np

from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.model import PrintedTotal
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.rules import BlockKey, Blocks
from ioanalytics.table.spelling import words

_TOTAL_WORDS = frozenset(
    words(
        "total totals totale totales totalt totaal subtotal sum summe suma soma gesamt insgesamt "
        "jumlah toplam yhteensa итого всего جمع مجموع کل 合计 总计 小计 合計 総計 합계"
    ).split()
)


def is_total_name(code: str) -> bool:
    """Whether a code says nothing but that it is a total.

    >>> is_total_name("Grand total"), is_total_name("جمع کل"), is_total_name("Total output")
    (True, True, False)
    """
    said = set(words(code).split()) - {"grand", "general", "sub"}
    return bool(said) and said <= _TOTAL_WORDS


def total_lines(block: Block) -> list[str]:
    """The rows and columns that are named a total and nothing else, or so named and a sum."""
    found = [*_among(block.rows, block.values), *_among(block.cols, block.values.T)]
    return list(dict.fromkeys(found))


def total_lines_of(blocks: Mapping[BlockKey, Block]) -> list[str]:
    """Satellites are never added to each other, so a total among them does no harm."""
    found = (
        _among(block.cols, block.values.T) if name == "satellite" else total_lines(block)
        for (name, _), block in blocks.items()
    )
    return list(dict.fromkeys(code for codes in found for code in codes))


def printed_totals_of(blocks: Mapping[BlockKey, Block]) -> list[PrintedTotal]:
    """What a lone column named Total says of the sectors beside it."""
    found = []
    for (name, _), block in blocks.items():
        totals = _among(block.cols, block.values.T)
        if name in ("output", "value_added", "satellite") and len(totals) == 1:
            sectors = tuple(code for code in block.cols if code not in totals)
            sums = zip(block.rows, block.on(cols=tuple(totals)).values[:, 0].tolist(), strict=True)
            found += [PrintedTotal(name, row, sectors, value) for row, value in sums if value]
    return found


def without_lines(blocks: Mapping[BlockKey, Block], codes: list[str]) -> Blocks:
    """A block that is one such line and no more, as value added may be, keeps it."""

    def others(lines: Codes) -> Codes:
        return tuple(code for code in lines if code not in codes) or lines

    return {key: block.on(others(block.rows), others(block.cols)) for key, block in blocks.items()}


def refuse_totals(codes: list[str]) -> None:
    if codes:
        raise InputError(
            f"{listed(repr(code) for code in codes)} is a total, and would count twice beside its "
            "parts. Leave that row and column out."
        )


def _among(codes: Codes, lines: Array) -> list[str]:
    if len(codes) < 2:
        return []
    named = [at for at, code in enumerate(codes) if _TOTAL_WORDS & set(words(code).split())]
    if not named:
        return []
    parts = np.delete(lines, named, axis=0)
    return [codes[at] for at in named if is_total_name(codes[at]) or _is_sum(lines, at, parts)]


def _is_sum(lines: Array, at: int, parts: Array) -> bool:
    """Of all the parts, or of a run of the lines right before it."""
    candidates = [parts.sum(axis=0), *np.cumsum(lines[:at][::-1], axis=0)[1:]]
    allowed = ROUNDING_SHARE * abs(lines[at]).sum()
    return bool(allowed) and any(abs(total - lines[at]).sum() <= allowed for total in candidates)
