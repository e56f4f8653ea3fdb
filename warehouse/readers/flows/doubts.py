"""What a candidate leaves unclear, merely guesses, or leaves out."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ioanalytics.table import Note
from ioanalytics.table.errors import amount, listed
from warehouse.readers.flows.borders import BorderLine
from warehouse.readers.flows.candidates import Candidate
from warehouse.readers.flows.panels import LONGEST_HEADING
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.model import Axis, Border, Content, Panel
from warehouse.readers.layout.roles import GROSS, IMPORTS, SKIP, Kind
from warehouse.readers.layout.toml_file import role_text


def require_clear(panels: Sequence[Panel]) -> None:
    """Refuse a layout that has lines about which the user must decide."""
    doubts, axes = [], set()
    for panel in panels:
        for axis in reversed(Axis):
            unclear = [at for at, border in panel.borders[axis].items() if border.has(Kind.UNCLEAR)]
            doubts += [f"what {_described(panel, axis, line)} is" for line in unclear]
            axes |= {axis} if unclear else set()
        if panel.content is Content.UNCLEAR:
            first = _described(panel, Axis.ROW, panel.rows[0])
            doubts.append(f"the origin of the flows from {first} on")
    if doubts:
        hint = " A sector's row and column need the same code or name." * (axes == set(Axis))
        raise UnclearLayout(f"It leaves unclear {listed(doubts, 4)}.{hint}", panels)


def notes_on(candidate: Candidate, panels: Sequence[Panel]) -> Iterator[Note]:
    """Every line is stored, repeats what is stored, or is named here."""
    yield from _notes_on_guesses(candidate, panels)
    yield from _notes_on_unused(candidate, Axis.ROW, [part.rows for part in candidate.parts])
    yield from _notes_on_unused(candidate, Axis.COLUMN, [part.columns for part in candidate.parts])
    yield from _notes_on_adjustments(candidate)


def _described(panel: Panel, axis: Axis, line: int) -> str:
    sheet = "" if panel.sheet is None else f" of '{panel.sheet}'"
    heading = panel.borders[axis].get(line, Border()).heading
    return f"{axis} {axis.name_of(line)}{sheet}" + (f" ({heading})" if heading else "")


def _notes_on_guesses(candidate: Candidate, panels: Sequence[Panel]) -> Iterator[Note]:
    guesses = [
        f"{_described(panel, axis, line)} as '{role_text(next(iter(border.roles), SKIP))}'"
        for panel in panels
        for axis in reversed(Axis)
        for line, border in sorted(panel.borders[axis].items())
        if border.is_guess
    ]
    guessed = (part.block.matrix for part in candidate.parts if part.is_guess)
    guesses += [f"{matrix.place} as imports from abroad" for matrix in guessed]
    if guesses:
        has_exports = candidate.has(Kind.EXPORTS, Kind.NET_EXPORTS)
        exports = "" if has_exports else " No column is known as exports."
        text = (
            "The table adds up, but the headings of some lines are not in the known vocabulary. "
            f"They were read as: {listed(guesses, 12)}.{exports} With --mark you can give them "
            "other roles."
        )
        yield Note("unknown-line", text)


def _notes_on_unused(
    candidate: Candidate, axis: Axis, lines: Iterable[list[BorderLine]]
) -> Iterator[Note]:
    labels = [line.label for line in chain(*lines) if _is_left_out(line, candidate)]
    named = [
        f"{axis.name_of(next(iter(label.places.values())))} "
        f"({label.name[:LONGEST_HEADING] or 'no label'})"
        for label in labels
    ]
    if named:
        text = (
            f"Not stored, and not needed for the table to add up: the {axis}s {listed(named, 12)}. "
            "With --mark you can give them a role."
        )
        yield Note(f"unused-{axis}s", text)


def _notes_on_adjustments(candidate: Candidate) -> Iterator[Note]:
    """What visitors buy is exported, but is no product and no cost, so no block holds it."""
    home = candidate.home
    exports = [line.at for line in home.columns if line.role.kind is Kind.EXPORTS]
    for row in home.rows:
        lost = home.block.matrix.values[row.at, exports].sum()
        if lost and row.suggests(Kind.ADJUSTMENT) and _is_left_out(row, candidate):
            text = (
                f"'{row.label.name[:LONGEST_HEADING]}' names no product, and is not stored. The "
                f"printed total of exports includes its {amount(lost)}; the stored one does not."
            )
            yield Note("unread-figures", text)


def _is_left_out(line: BorderLine, candidate: Candidate) -> bool:
    """Totals, and lines that the table holds in another form, are not."""
    if line.role != SKIP or not (line.label.texts or line.values.any()):
        return False
    if line.is_summary or line.suggested_role == GROSS or line.suggests(Kind.GDP):
        return False
    stored = (other for other in candidate.home.rows if other.role != SKIP and not other.adds_block)
    if line in candidate.home.rows and any(line.at in (other.parts or ()) for other in stored):
        return False
    has_imports = candidate.has_import_matrix or candidate.has(Kind.IMPORTS)
    return not (line.suggested_role == IMPORTS and has_imports)
