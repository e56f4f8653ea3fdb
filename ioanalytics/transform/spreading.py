"""Accounts brought to the nation's sectors, so that none of its detail is lost."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.arrays import Array, Codes, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, CATEGORY_COLUMN_BLOCKS, role
from ioanalytics.table.detail import Detail, least_sure
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.table.spelling import respelled
from ioanalytics.table.trade import TRADE_BLOCKS, is_listed
from ioanalytics.transform.aggregation import regrouped, undivided_where_mixed, weights_of

LEAST_NET_SHARE = 0.1
"""Weights that cancel to less than this share of their size would blow a figure up."""


def spread_accounts(
    accounts: Table, national: Table, pairs: pd.DataFrame, *, guide: Array | None = None
) -> Table:
    """Accounts on the sectors of `national`: finer ones are added, and coarser ones spread.

    A sector's figure goes to its national sectors by their shares of that figure, `v_i / Σv`.

    Args:
        accounts: A region's accounts.
        national: The nation's table.
        pairs: With the columns `code` and `group`, and optionally `weight` and `doubtful` (1 or 0).
            It may lead from the accounts to the nation, from the nation to the accounts, or from
            both to common groups.
        guide: The region's share of each national sector by some finer indicator. It multiplies
            `v`.

    Returns:
        The accounts on the nation's sectors. Their `detail` marks the sectors that were spread.

    >>> from ioanalytics import table_from_frames
    >>> nation = table_from_frames("N", 2020, output=pd.Series({"a": 30.0, "b": 10, "c": 60}))
    >>> province = table_from_frames("N-1", 2020, output=pd.Series({"goods": 8.0, "rest": 5}))
    >>> pairs = pd.DataFrame({"code": ["a", "b", "c"], "group": ["goods", "goods", "rest"]})
    >>> spread_accounts(province, nation, pairs).output.tolist()
    [6.0, 2.0, 5.0]
    """
    require_table(accounts, national)
    accounts.require("Spreading", "accounts")
    links, is_given, notes = _links(accounts, national, pairs)
    output, added = national.by_sector("output"), national.by_sector("value_added")

    def spread(block: Block, *sizes: Array, signed: bool = False) -> Block:
        plain = [*sizes, output, added]
        guided = [] if guide is None else [size * guide for size in plain]
        weights = _weights(links, is_given, guided + plain, signed, accounts, national)
        cols, values = regrouped(block.cols, block.values.T, weights)
        return Block(block.rows, cols, values.T)

    products = national.sectors if accounts.lists_products() else ()
    products += (ALL_PRODUCTS,) if ALL_PRODUCTS in accounts.products else ()
    blocks: Blocks = {}
    for (name, origin), block in accounts.blocks.items():
        if name in CATEGORY_COLUMN_BLOCKS:
            traded = [_national_trade(national, name)] if name in TRADE_BLOCKS else []
            turned = spread(Block(block.cols, block.rows, block.values.T), *traded)
            blocks[name, origin] = Block(turned.cols, turned.rows, turned.values.T).on(products)
            notes += _lost_trade_notes(name, block, blocks[name, origin])
        elif name == "value_added":
            # A loss lies in the surplus. Wages and the other components are never negative.
            may_lose = block.rows_with("gross", "surplus")
            others = block.on(rows=tuple(row for row in block.rows if row not in may_lose.rows))
            blocks[name, origin] = spread(may_lose, added, signed=True) + spread(others, added)
        elif name == "satellite":
            for row in block.rows:
                line = spread(block.on(rows=(row,)), _national_row(national, row))
                add_block(blocks, (name, ""), line)
        else:
            blocks[name, origin] = spread(block)
    if accounts.has("output") and accounts.has("value_added") and not accounts.has_missing:
        # Costs are spread by themselves, so that no sector's value added passes its output.
        earned = Block.row("output", accounts.sectors, accounts.by_sector("value_added"))
        costs = accounts.part("output") + earned * -1.0
        together = spread(earned, added, signed=True) + spread(costs, output - added)
        if (together.values >= 0).all():
            blocks["output", ""] = together

    if is_listed(accounts.part("exports")).any():
        made = _spread_output(blocks, national)
        key = next(key for key in blocks if key[0] == "exports")
        blocks[key] = _within_output(blocks[key], made, links > 0)
    return accounts.derive(
        undivided_where_mixed(blocks),
        *notes,
        *_spread_notes(accounts, links, is_guided=guide is not None),
        detail=_detail(accounts, national, links, pairs),
        sectors=national.sectors,
        products=products,
        sector_labels=national.sector_labels,
        printed_totals=(),
    )


def _spread_notes(accounts: Table, links: Array, is_guided: bool) -> list[Note]:
    is_coarse = np.count_nonzero(links, axis=1) > 1
    if not is_coarse.any():
        return []
    added = accounts.has("value_added")
    sizes = np.nan_to_num(accounts.by_sector("value_added") if added else sector_sizes(accounts))
    share = ratio(abs(sizes[is_coarse]).sum(), abs(sizes).sum())
    of_added = f", with {share:.0%} of value added" if added else ""
    mix = "the mix that the indicator shows" if is_guided else "the nation's mix"
    text = (
        "The accounts are coarser than the national table in "
        f"{listed(marked(accounts.sectors, is_coarse))}{of_added}. Each of these was divided into "
        f"the national sectors by {mix}, so figures for the single sectors are not the region's "
        "own. A map with weights, or a finer indicator, improves that."
    )
    return [Note("national-detail", text).touching(sizes[is_coarse], sizes)]


def _detail(
    accounts: Table, national: Table, links: Array, pairs: pd.DataFrame
) -> Mapping[str, Detail]:
    marks: list[tuple[str, Detail]] = []
    is_coarse = np.count_nonzero(links, axis=1) > 1
    for row, col in np.argwhere(links).tolist():
        if is_coarse[row]:
            marks.append((national.sectors[col], "spread"))
        if own := accounts.detail.get(accounts.sectors[row]):
            marks.append((national.sectors[col], own))
    if "doubtful" in pairs:
        side = "group" if set(pairs["group"]) <= set(national.sectors) else "code"
        marks += [(code, "doubtful") for code in pairs[side][pairs["doubtful"] == 1]]
    return least_sure(marks)


def sector_links(accounts: Table, national: Table, pairs: pd.DataFrame) -> Mask:
    """Which national sectors each of the accounts' sectors goes to."""
    return _links(accounts, national, pairs)[0] > 0


def _spread_output(blocks: Blocks, national: Table) -> Array:
    """Output on the national sectors: as given, or as value added implies it; else unbounded."""
    output = national.by_sector("output")
    for name, per_unit in (
        ("output", 1.0),
        ("value_added", ratio(output, national.by_sector("value_added"))),
    ):
        if (name, "") in blocks:
            return abs(blocks[name, ""].on(cols=national.sectors).col_sums() * per_unit)
    return np.full(len(output), np.nan)


def _within_output(exports: Block, output: Array, links: Mask) -> Block:
    """Exports and output are spread by different shares. What passes a part's output goes to the
    other parts of the same sector, as far as they have room."""
    values = exports.values.copy()
    for members in map(np.flatnonzero, links[links.sum(axis=1) > 1]):
        sold = values[members].sum(axis=1)
        excess, room = (
            np.maximum(gap, 0) for gap in (sold - output[members], output[members] - sold)
        )
        if (moved := min(excess.sum(), room.sum())) > 0:
            wanted = sold + moved * (shares(room, axis=0) - shares(excess, axis=0))
            values[members] = np.outer(wanted, shares(values[members].sum(axis=0), axis=0))
    return exports.with_values(values)


def _national_trade(national: Table, name: str) -> Array:
    block = national.imports() if name == "imports" else national.part(name)
    return np.nan_to_num(block.on(rows=national.sectors).row_sums())


def _lost_trade_notes(name: str, given: Block, spread: Block) -> list[Note]:
    """A national product is unknown if any of the accounts' products within it is."""
    lost = float(np.nansum(given.values) - np.nansum(spread.values))
    text = (
        f"Given {name} of {amount(lost)} were not used: they lie in national sectors of which "
        "other parts have no line. Give those parts a line too, with 0 if they have none."
    )
    is_lost = name in TRADE_BLOCKS and lost > LAST_DIGIT * np.nansum(abs(given.values))
    return [Note("partial-totals", text)] if is_lost else []


def _national_row(national: Table, row: str) -> Array:
    satellites = national.part("satellite")
    is_jobs = role(row) == "employment"
    return (national.employment() if is_jobs else satellites.on(rows=(row,))).col_sums()


def _weights(
    links: Array,
    is_given: Array,
    sizes: list[Array],
    signed: bool,
    accounts: Table,
    national: Table,
) -> dict[str, dict[str, float]]:
    """By the first of `sizes` that a sector's national ones have any of; else in equal parts.

    If `signed`, a national sector with a loss gets a negative weight, unless the losses all but
    cancel the others' value added.
    """
    found = links * is_given[:, None]
    if signed:
        net = links * sizes[0]
        is_sound = abs(net.sum(axis=1)) > LEAST_NET_SHARE * abs(net).sum(axis=1)
        found = np.where((is_sound & (is_given == 0))[:, None], net, found)
    for size in [*sizes, np.ones(len(national.sectors))]:
        is_open = ~found.any(axis=1, keepdims=True)
        found = np.where(is_open, links * np.maximum(size, 0), found)
    weights: dict[str, dict[str, float]] = {code: {} for code in accounts.sectors}
    parts = shares(found, axis=1)
    rows, cols = parts.nonzero()
    for row, col, part in zip(
        rows.tolist(), cols.tolist(), parts[rows, cols].tolist(), strict=True
    ):
        weights[accounts.sectors[row]][national.sectors[col]] = part
    return weights


def _links(
    accounts: Table, national: Table, pairs: pd.DataFrame
) -> tuple[Array, Array, list[Note]]:
    """Accounts' sectors by national ones, and which rows are weights that the map gives.

    In the other rows, a link is the share of the national sector that lies in that of the accounts.
    """
    known = (*accounts.sectors, *national.sectors)
    codes, groups = (_spelled_as(known, pairs[name].tolist()) for name in ("code", "group"))
    ours, theirs = set(accounts.sectors), set(national.sectors)
    misfits = {
        "forward": len(set(codes) ^ ours) + len(set(groups) ^ theirs),
        "backward": len(set(codes) ^ theirs) + len(set(groups) ^ ours),
        "common": len(set(codes) ^ (ours | theirs)),
    }
    direction = min(misfits, key=misfits.__getitem__)
    _require_lines(accounts, groups if direction == "backward" else codes, accounts.sectors)
    _require_lines(national, groups if direction == "forward" else codes, _producing(national))
    of_nation = {"forward": groups, "backward": codes}.get(direction, ())
    if unknown := sorted(set(of_nation) - theirs):
        raise InputError(f"The map has {listed(unknown)}, which is no sector of {national.title}.")

    weights = pairs["weight"].astype(float).tolist() if "weight" in pairs else [np.nan] * len(pairs)
    matrix, is_weighted = _matrix(tuple(codes), tuple(groups), np.array(weights).tobytes())
    is_given: Array = np.zeros(len(ours))
    if direction == "forward":
        is_given = np.array([is_weighted[code] for code in accounts.sectors], dtype=float)
        links = matrix.on(accounts.sectors, national.sectors).values
        links = np.where(is_given[:, None], links, shares(1.0 * (links > 0), axis=0))
    elif direction == "backward":
        links = matrix.on(national.sectors, accounts.sectors).values.T
    else:
        links = matrix.on(rows=accounts.sectors).values @ matrix.on(rows=national.sectors).values.T
    if direction == "common" and (lone := _lone_groups(matrix, accounts, national)):
        raise InputError(
            f"In the map, the group {listed(lone)} has sectors of {national.title} and none of the "
            "accounts, so no province would make them. Correct the group, or give the accounts a "
            "line of 0 for it."
        )
    if alone := marked(accounts.sectors, ~links.any(axis=1)):
        raise InputError(f"The map gives {listed(alone)} no sector of {national.title}.")
    unmet = sorted(set(marked(national.sectors, ~links.any(axis=0))) & set(_producing(national)))
    text = f"{accounts.title} has no line for {listed(unmet)} of the nation, so that counts as 0."
    output = national.by_sector("output")
    notes = (
        [Note("gaps-in-accounts", text).touching(output[~links.any(axis=0)], output)]
        if unmet
        else []
    )
    return links, is_given, notes + _tangle_notes(accounts, (links > 0) & ~(is_given[:, None] > 0))


def _lone_groups(groups: Block, accounts: Table, national: Table) -> list[str]:
    ours, theirs = (
        groups.on(rows=side).values.any(axis=0)
        for side in (accounts.sectors, tuple(_producing(national)))
    )
    return marked(groups.cols, theirs & ~ours)


def _tangle_notes(accounts: Table, links: Mask) -> list[Note]:
    """Sectors that share several national ones cannot be found again in the result."""
    spreading = links & (links.sum(axis=1, keepdims=True) > 1)
    is_tangled = (spreading & (links.sum(axis=0) > 1)).any(axis=1)
    tangled, sizes = marked(accounts.sectors, is_tangled), sector_sizes(accounts)
    text = (
        f"In the map, {listed(tangled)} share some national sectors. So only their sum is kept "
        "from the accounts, and not each one's own figure. To keep each, give every national "
        "sector to only one of them."
    )
    return (
        [Note("taken-together", text).touching(sizes[is_tangled], sizes)]
        if len(tangled) > 1
        else []
    )


def _spelled_as(known: Sequence[str], codes: list[object]) -> list[str]:
    spelled = respelled(map(str, codes), known)
    return [spelled[str(code)] for code in codes]


def _producing(national: Table) -> list[str]:
    return marked(national.sectors, national.by_sector("output") != 0)


@lru_cache(maxsize=8)
def _matrix(codes: Codes, groups: Codes, packed_weights: bytes) -> tuple[Block, Mapping[str, bool]]:
    """Codes by groups. A code without weights lies equally in each of its groups.

    All provinces share one map. Its weights come as bytes, since NaN is no key for a cache.
    """
    weights = np.frombuffer(packed_weights).tolist()
    by_code: dict[str, dict[str, float]] = {}
    for code, group, weight in zip(codes, groups, weights, strict=True):
        by_code.setdefault(code, {})[group] = weight
    place = {group: at for at, group in enumerate(dict.fromkeys(groups))}
    values, is_weighted = np.zeros((len(by_code), len(place))), {}
    for row, (code, given) in zip(values, by_code.items(), strict=True):
        is_weighted[code] = not np.isnan(list(given.values())).all()
        equal = dict.fromkeys(given, 1 / len(given))
        for group, weight in weights_of(code, given if is_weighted[code] else equal).items():
            row[place[group]] = weight
    return Block(tuple(by_code), tuple(place), values), is_weighted


def _require_lines(table: Table, given: list[str], needed: Sequence[str]) -> None:
    present = set(given)
    if left_out := [code for code in needed if code not in present]:
        raise InputError(
            f"The map leaves out {listed(left_out)} of {table.title}. Give every sector a line."
        )
