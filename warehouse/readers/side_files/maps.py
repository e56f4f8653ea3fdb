"""Maps from codes to groups."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import respelled
from ioanalytics.transform.matching.proposal import BESIDE
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.plain import PERSIAN_HEADINGS, read_keyed

_FOR_THE_EYE = ("name", "value_added", "output", "employment")
_BESIDE_A_MAP = (*_FOR_THE_EYE, *(f"group_{name}" for name in _FOR_THE_EYE), "evidence", "doubt")
MAP = Fields(
    "a map",
    ("code", "group"),
    ("year", "axis", "weight", "doubtful", *_BESIDE_A_MAP),
    ("year", "weight", "doubtful"),
    aliases=PERSIAN_HEADINGS | {"وزن": "weight"},
    takes_percent=True,
)


def read_map(source: Source | Mapping[str, str], reading: Reading) -> pd.DataFrame:
    if isinstance(source, Mapping):
        source = pd.DataFrame({"code": list(source), "group": list(source.values())})
    frame = read_keyed(source, MAP, reading, ignored=_BESIDE_A_MAP)
    frame["group"] = frame["group"].map(lambda group: group.partition(BESIDE)[0])
    frame["group"] = frame["group"].map(_in_one_case(frame["group"], set(frame["code"])))
    return (
        frame.drop(columns="weight")
        if "weight" in frame and frame["weight"].isna().all()
        else frame
    )


def _in_one_case(groups: Iterable[str], codes: set[str]) -> dict[str, str]:
    """Goods and GOODS are one group, unless the codes themselves differ by case alone."""
    is_case_meant = len({code.casefold() for code in codes}) < len(codes)
    first: dict[str, str] = {}
    return {g: g if is_case_meant else first.setdefault(g.casefold(), g) for g in groups}


def groups_by_code(lines: pd.DataFrame, known: Iterable[str]) -> dict[str, dict[str, float]]:
    """A map's lines as each code's groups with their weights; 1 for a lone line without one."""
    spelled = respelled(lines["code"], known)
    weights = lines["weight"] if "weight" in lines else [np.nan] * len(lines)
    found: dict[str, dict[str, float]] = {}
    for code, group, weight in zip(lines["code"], lines["group"], weights, strict=True):
        found.setdefault(spelled[code], {})[group] = np.nan if pd.isna(weight) else weight
    unweighted = [code for code, groups in found.items() if np.isnan(list(groups.values())).any()]
    if split := [code for code in unweighted if len(found[code]) > 1]:
        raise InputError(
            f"The map has differing lines for {listed(split)}. Keep one each, give them weights, "
            "or for accounts take the nation's shares with --onto."
        )
    return found | {code: dict.fromkeys(found[code], 1.0) for code in unweighted}


def require_plain_map(groups: pd.DataFrame) -> None:
    """Refuse a map that splits a code, where only whole ones can be added."""
    is_split = groups.duplicated([name for name in ("code", "year", "axis") if name in groups])
    if "weight" in groups:
        is_split |= groups["weight"].fillna(1) != 1
    if is_split.any():
        codes = listed(groups["code"][is_split].unique())
        raise InputError(
            f"The map has differing lines or a weight for {codes}. Keep one line each."
        )
