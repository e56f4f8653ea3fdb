"""Blocks on their way to panels: what their labels, titles and sheets' names say together."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from warehouse.readers.accounts import titles
from warehouse.readers.accounts.blocks import Block
from warehouse.readers.accounts.roles import Line, Roles, assign, find_roles, weigh
from warehouse.readers.accounts.words import OTHER, figure_of, line_sense
from warehouse.readers.given import Given
from warehouse.readers.grid import cell_name
from warehouse.readers.published.layout import UNCLEAR
from warehouse.readers.vocabulary import meaning, without_year

_SHARED = ("figure", "unit", "prices", "employment_unit", "valuation", "axis")
_OTHER_ROLE = {"sector": "region", "region": "sector"}
_NUMBERED_SHEET = re.compile(r"[^\W\d]*[ ._-]?\d[\d._ -]*[a-z]?(?: \(\d+\))?", re.IGNORECASE)


@dataclass(eq=False)
class Draft:
    """A block with what is known of it so far. `captions` run from the figures outwards."""

    block: Block
    roles: Roles
    captions: list[str]
    facts: dict[str, str] = field(default_factory=dict)

    def has(self, dimension: str) -> bool:
        return dimension in self.roles.places or dimension in self.facts

    @property
    def where(self) -> str:
        block = self.block
        sheet = "" if block.grid.sheet.name is None else f" of '{block.grid.sheet.name}'"
        first = cell_name(block.rows[0], block.columns[0])
        return f"{first}:{cell_name(block.rows[-1], block.columns[-1])}{sheet}"


def draft_of(block: Block, given: Given) -> Draft:
    roles = find_roles(block, given.names)
    return Draft(block, roles, roles.captions + block.titles[::-1])


def complete(drafts: list[Draft], given: Given) -> None:
    """Fill in each draft's facts, from its own captions and from how it differs from the others."""
    taken: list[list[str]] = []
    # A role that evidence settles may leave just one choice for the other.
    for role in ("sector", "region", "sector"):
        _read_role_from_titles(drafts, role, taken, given)
    _read_kinds_from_titles(drafts)
    for draft in drafts:
        _read_captions(draft, given)
        _settle_open_lines(draft, given)
        _read_sector_line(draft)
    _share_captions(drafts)
    _settle_figures(drafts, given)


def _read_role_from_titles(
    drafts: list[Draft], role: str, taken: list[list[str]], given: Given
) -> None:
    """Give the drafts that lack a sector, or a region, the one that their titles tell apart."""
    lacking = [draft for draft in drafts if not draft.has(role)]
    if len(lacking) < 2 or role in given.facts:
        return
    slots = {source: slot for source, slot in _slots(lacking).items() if slot not in taken}
    weights = {
        source: weigh(role, list(dict.fromkeys(filter(None, slot))), None, given.names)
        for source, slot in slots.items()
    }
    other = _OTHER_ROLE[role]
    # Without evidence, titles have this role only if nothing else is left to have it.
    is_forced = all(
        (draft.has(other) or other in given.facts) and not draft.roles.open for draft in lacking
    )
    fitting = [
        source
        for source in slots
        if weights[source] or (is_forced and _are_names(source, slots[source]))
    ]
    if not fitting:
        return
    # A further sheet for the nation must not change where the regions' names are taken from.
    best = max(fitting, key=lambda at: (_weight_of_parts(role, slots[at], given), weights[at]))
    taken += [slot for slot in slots.values() if _go_together(slot, slots[best])]
    for draft, label in zip(lacking, slots[best], strict=True):
        draft.facts[role] = best if best in (titles.SHEET, titles.FILE) else label or UNCLEAR
        draft.captions = [text for text in draft.captions if text != label]


def _weight_of_parts(role: str, labels: list[str], given: Given) -> int:
    parts = [text for text in dict.fromkeys(labels) if text and not meaning("nations", [text])]
    return weigh(role, parts, None, given.names)


def _go_together(labels: list[str], others: list[str]) -> bool:
    return len(set(zip(labels, others, strict=True))) == len(set(labels)) == len(set(others))


def _read_kinds_from_titles(drafts: list[Draft]) -> None:
    """A title such as "Women" or "Both sexes" makes its block a series of its own."""
    slots = titles.varying_titles([draft.block for draft in drafts])
    for at, draft in enumerate(drafts):
        placed = {draft.facts.get("sector"), draft.facts.get("region")}
        texts = [slot[at] for slot in slots if slot[at] not in placed]
        texts += [draft.block.grid.sheet.name or ""]
        worded = (text for text in texts if titles.is_worded(text))
        kinds = [
            text for text in worded if meaning("series_kinds", [text]) not in (None, "ratio", "per")
        ]
        if kinds:
            draft.facts["title"] = "; ".join(dict.fromkeys(kinds))


def _read_captions(draft: Draft, given: Given) -> None:
    block = draft.block
    draft.facts = titles.captioned(block, draft.captions) | draft.facts
    if "valuation" not in draft.facts and (other := meaning("other_valuations", draft.captions)):
        draft.facts["title"] = "; ".join(filter(None, [draft.facts.get("title"), other]))
    if not draft.has("year") and (year := titles.year_fact(block, draft.captions)):
        draft.facts["year"] = year
    if not draft.has("region") and (region := titles.known_region(block, given.names.regions)):
        draft.facts["region"] = region


def _settle_open_lines(draft: Draft, given: Given) -> None:
    """Where just the sector or the region is wanting, the lines that are left are that one."""
    roles = draft.roles
    for role, other in _OTHER_ROLE.items():
        if draft.has(role) or role in given.facts or not (draft.has(other) or other in given.facts):
            continue
        for line in roles.open:
            trial = Roles(dict(roles.places), roles.series)
            if not _has_role(line, other, draft, given) and not assign(
                trial, role, line, roles.open
            ):
                roles.places, roles.open = trial.places, []
                break


def _has_role(line: Line, role: str, draft: Draft, given: Given) -> bool:
    """Sectors against sectors are a table of flows, and no accounts."""
    placed = {
        text
        for name, other in draft.roles.places.items()
        if name.startswith(role)
        for text in other.distinct
    }
    is_repeated = len(placed.intersection(line.distinct)) > max(len(placed) / 4, 1)
    return is_repeated or bool(placed and weigh(role, line.distinct, None, given.names))


def _read_sector_line(draft: Draft) -> None:
    """A line of value added or GDP says what the titles do not; so may all lines or the heading."""
    sectors = draft.roles.places.get("sector_name") or draft.roles.places.get("sector")
    labels = sectors.distinct if sectors else [draft.facts.get("sector", "")]
    wholes = [label for label in labels if line_sense(label) in ("gross", "gdp")]
    figures = Counter(figure_of([label]) for label in labels)
    shared = [label for label in labels if 2 * figures[figure_of([label])] > len(labels) > 1]
    if wholes := wholes or [label for label in shared if figure_of([label])]:
        said = titles.captioned(draft.block, wholes)
        for name in (name for name in ("figure", "unit", "prices") if name in said):
            draft.facts.setdefault(name, said[name])
    if sectors and sectors.kind == "sector" and meaning("by_industry", [f"by {sectors.heading}"]):
        draft.facts.setdefault("axis", "industry")


def _slots(drafts: list[Draft]) -> dict[str, list[str]]:
    blocks = [draft.block for draft in drafts]
    slots = {}
    for source in (titles.SHEET, titles.FILE):
        names = [without_year(titles.name_of(block.grid, source)) for block in blocks]
        if len(set(names)) > 1:
            slots[source] = names
    return slots | {f"title {at}": slot for at, slot in enumerate(titles.varying_titles(blocks))}


def _are_names(source: str, labels: list[str]) -> bool:
    distinct = set(labels)
    is_numbered = source in (titles.SHEET, titles.FILE) and all(
        _NUMBERED_SHEET.fullmatch(label) and not re.fullmatch(r"[A-Z]{1,3}-?\d+", label)
        for label in distinct
    )
    captions = sum(map(titles.is_caption, distinct))
    return all(labels) and not is_numbered and captions < len(distinct) / 3


def _share_captions(drafts: list[Draft]) -> None:
    """A caption holds for the blocks that continue its own, and for all its regions or sectors."""
    for above, draft in pairwise(drafts):
        if draft.block.grid is above.block.grid and "figure" not in draft.facts:
            shared = {name: above.facts[name] for name in _SHARED if name in above.facts}
            draft.facts = shared | draft.facts
    family = [draft for draft in drafts if {"sector", "region"} & draft.facts.keys()]
    family = family if len(family) > 1 else []
    for name in (name for name in _SHARED if name != "unit"):
        _share(name, family)
    # A unit that is taken from another sheet gets a warning, when the figures are converted.
    for _, of_sheet in groupby(family, lambda draft: draft.block.grid):
        _share("unit", list(of_sheet))


def _share(name: str, drafts: list[Draft]) -> None:
    stated = {draft.facts[name] for draft in drafts if name in draft.facts}
    for draft in drafts if len(stated) == 1 else ():
        draft.facts.setdefault(name, min(stated))


def _settle_figures(drafts: list[Draft], given: Given) -> None:
    """`--figure` overrules the titles, unless they show it to be one of several figures."""
    if figure := given.facts.get("figure"):
        is_among = any(draft.facts.get("figure") == figure for draft in drafts)
        has_unnamed = any("figure" not in draft.facts for draft in drafts)
        for draft in drafts:
            said = draft.facts.get("figure")
            if said is None or not (is_among or (said == OTHER and has_unnamed)):
                draft.facts["figure"] = figure
