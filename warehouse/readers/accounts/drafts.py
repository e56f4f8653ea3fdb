"""Blocks on their way to panels: what their labels, titles and sheets' names say together."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from warehouse.readers.accounts import titles
from warehouse.readers.accounts.blocks import FigureBlock
from warehouse.readers.accounts.label_lines import LabelLine
from warehouse.readers.accounts.roles import Roles, assign, find_roles, weigh
from warehouse.readers.accounts.words import OTHER, figure_of, line_kind
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.labels import go_together
from warehouse.readers.layout.model import FILE_NAME, SHEET_NAME, Field, FromName, Metadata
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.layout.years import without_year

TitleSlot = FromName | int
"""What may tell blocks apart: a name, or a varying part of their titles, by its number."""

_SHARED = (Field.FIGURE, Field.PRICES, Field.EMPLOYMENT_UNIT, Field.VALUATION, Field.AXIS)
_OTHER_ROLE = {Field.SECTOR: Field.REGION, Field.REGION: Field.SECTOR}
_NUMBERED_SHEET = re.compile(r"[^\W\d]*[ ._-]?\d[\d._ -]*[a-z]?(?: \(\d+\))?", re.IGNORECASE)


@dataclass(eq=False)
class Draft:
    """A block with what is known of it so far. `captions` run from the figures outwards.

    `untitled` are the dimensions that the other blocks have in their titles, and this one lacks.
    """

    block: FigureBlock
    roles: Roles
    captions: list[str]
    metadata: Metadata = field(default_factory=Metadata)
    untitled: set[Field] = field(default_factory=set)

    def has(self, name: Field) -> bool:
        return name in self.roles.places or self.is_titled(name)

    def is_titled(self, name: Field) -> bool:
        return self.metadata.get(name) is not None or name in self.untitled

    @property
    def where(self) -> str:
        block = self.block
        sheet = "" if block.grid.sheet.name is None else f" of '{block.grid.sheet.name}'"
        first = cell_name(block.rows[0], block.columns[0])
        return f"{first}:{cell_name(block.rows[-1], block.columns[-1])}{sheet}"


def draft_of(block: FigureBlock, given: Given) -> Draft:
    roles = find_roles(block, given.names)
    return Draft(block, roles, roles.captions + block.titles[::-1])


def complete(drafts: list[Draft], given: Given) -> None:
    """Fill in each draft's metadata, from its captions and from how it differs from the
    others."""
    taken: list[list[str]] = []
    # A role that evidence settles may leave just one choice for the other.
    for role in (Field.SECTOR, Field.REGION, Field.SECTOR):
        _read_role_from_titles(drafts, role, taken, given)
    _read_kinds_from_titles(drafts)
    for draft in drafts:
        _read_captions(draft, given)
        _settle_open_lines(draft, given)
        _read_sector_line(draft)
    _share_captions(drafts)
    _settle_figures(drafts, given)


def _read_role_from_titles(
    drafts: list[Draft], role: Field, taken: list[list[str]], given: Given
) -> None:
    """Give the drafts that lack a sector, or a region, the one that their titles tell apart."""
    lacking = [draft for draft in drafts if not draft.has(role)]
    if len(lacking) < 2 or given.metadata.get(role):
        return
    slots = {source: slot for source, slot in _slots(lacking).items() if slot not in taken}
    best = _best_slot(slots, role, lacking, given)
    if best is None:
        return
    taken += [slot for slot in slots.values() if go_together(slot, slots[best])]
    for draft, label in zip(lacking, slots[best], strict=True):
        value = best if isinstance(best, FromName) else label or None
        draft.metadata = draft.metadata.with_value(role, value)
        draft.untitled |= set() if value else {role}
        draft.captions = [text for text in draft.captions if text != label]


def _best_slot(
    slots: dict[TitleSlot, list[str]], role: Field, drafts: list[Draft], given: Given
) -> TitleSlot | None:
    weights = {
        source: weigh(role, list(dict.fromkeys(filter(None, slot))), None, given.names)
        for source, slot in slots.items()
    }
    other = _OTHER_ROLE[role]
    # Without evidence, titles have this role only if nothing else is left to have it.
    is_forced = all(
        (draft.has(other) or given.metadata.get(other)) and not draft.roles.open for draft in drafts
    )
    fitting = [at for at in slots if weights[at] or (is_forced and _are_names(at, slots[at]))]
    # A further sheet for the nation must not change where the regions' names are taken from.
    return max(
        fitting,
        key=lambda at: (_weight_of_parts(role, slots[at], given), weights[at]),
        default=None,
    )


def _weight_of_parts(role: Field, labels: list[str], given: Given) -> int:
    parts = [text for text in dict.fromkeys(labels) if text and not meaning("nations", [text])]
    return weigh(role, parts, None, given.names)


def _read_kinds_from_titles(drafts: list[Draft]) -> None:
    """A title such as "Women" or "Both sexes" makes its block a series of its own."""
    slots = titles.varying_titles([draft.block for draft in drafts])
    for at, draft in enumerate(drafts):
        placed = {draft.metadata.sector, draft.metadata.region}
        texts = [slot[at] for slot in slots if slot[at] not in placed]
        texts += [draft.block.grid.sheet.name or ""]
        worded = (text for text in texts if titles.is_worded(text))
        kinds = [
            text for text in worded if meaning("series_kinds", [text]) not in (None, "ratio", "per")
        ]
        if kinds:
            draft.metadata = replace(draft.metadata, title="; ".join(dict.fromkeys(kinds)))


def _read_captions(draft: Draft, given: Given) -> None:
    found = titles.captioned(draft.block, draft.captions, given.names.regions)
    metadata = draft.metadata.over(found.without(*draft.roles.places, *draft.untitled))
    if not metadata.valuation and (other := meaning("other_valuations", draft.captions)):
        metadata = replace(metadata, title="; ".join(filter(None, [metadata.title, other])))
    draft.metadata = metadata


def _settle_open_lines(draft: Draft, given: Given) -> None:
    """Where just the sector or the region is wanting, the lines that are left are that one."""
    roles = draft.roles
    for role, other in _OTHER_ROLE.items():
        if (
            draft.has(role)
            or given.metadata.get(role)
            or not (draft.has(other) or given.metadata.get(other))
        ):
            continue
        for line in roles.open:
            trial = Roles(dict(roles.places), roles.series)
            if not _has_role(line, other, draft, given) and not assign(
                trial, role, line, roles.open
            ):
                roles.places, roles.open = trial.places, []
                break


def _has_role(line: LabelLine, role: Field, draft: Draft, given: Given) -> bool:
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
    sectors = draft.roles.places.get(Field.SECTOR_NAME) or draft.roles.places.get(Field.SECTOR)
    labels = sectors.distinct if sectors else [str(draft.metadata.sector or "")]
    wholes = [label for label in labels if line_kind(label) in ("gross", "gdp")]
    figures = Counter(figure_of([label]) for label in labels)
    shared = [label for label in labels if 2 * figures[figure_of([label])] > len(labels) > 1]
    if wholes := wholes or [label for label in shared if figure_of([label])]:
        found = titles.captioned(draft.block, wholes)
        draft.metadata = draft.metadata.over(found.just(Field.FIGURE, Field.UNIT, Field.PRICES))
    if sectors and sectors.kind == "sector" and meaning("by_industry", [f"by {sectors.heading}"]):
        draft.metadata = draft.metadata.over(Metadata(axis="industry"))


def _slots(drafts: list[Draft]) -> dict[TitleSlot, list[str]]:
    blocks = [draft.block for draft in drafts]
    slots: dict[TitleSlot, list[str]] = {}
    for source in (SHEET_NAME, FILE_NAME):
        names = [without_year(source.text(block.grid.sheet)) for block in blocks]
        if len(set(names)) > 1:
            slots[source] = names
    return slots | dict(enumerate(titles.varying_titles(blocks)))


def _are_names(source: TitleSlot, labels: list[str]) -> bool:
    distinct = set(labels)
    is_numbered = isinstance(source, FromName) and all(
        _NUMBERED_SHEET.fullmatch(label) and not re.fullmatch(r"[A-Z]{1,3}-?\d+", label)
        for label in distinct
    )
    captions = sum(map(titles.is_caption, distinct))
    return all(labels) and not is_numbered and captions < len(distinct) / 3


def _share_captions(drafts: list[Draft]) -> None:
    """A caption holds for the blocks that continue its own, and for all its regions or sectors."""
    for above, draft in pairwise(drafts):
        if draft.block.grid is above.block.grid and not draft.metadata.figure:
            draft.metadata = draft.metadata.over(above.metadata.just(*_SHARED, Field.UNIT))
    family = [draft for draft in drafts if any(map(draft.is_titled, _OTHER_ROLE))]
    family = family if len(family) > 1 else []
    for name in _SHARED:
        _share(name, family)
    # A unit that is taken from another sheet gets a warning, when the figures are converted.
    for _, of_sheet in groupby(family, lambda draft: draft.block.grid):
        _share(Field.UNIT, list(of_sheet))


def _share(name: Field, drafts: list[Draft]) -> None:
    stated = {draft.metadata.get(name) for draft in drafts} - {None}
    if len(stated) == 1:
        for draft in drafts:
            draft.metadata = draft.metadata.with_value(name, *stated)


def _settle_figures(drafts: list[Draft], given: Given) -> None:
    """`--figure` overrules the titles, unless they show it to be one of several figures."""
    if figure := given.metadata.figure:
        titled = {draft.metadata.figure for draft in drafts}
        for draft in drafts:
            own = draft.metadata.figure
            if own is None or not (figure in titled or (own == OTHER and None in titled)):
                draft.metadata = replace(draft.metadata, figure=figure)
