"""The regions or the sectors of all panels as one list, and the codes they are stored under."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from warehouse.readers.accounts.outline import Member
from warehouse.readers.layout.labels import is_code

_ALIKE = 0.8
"""Under one code, names this alike are spellings of one name."""
_NOT_IN_A_REGION = re.compile(r"[/@*?\[\]]")


@dataclass
class Register:
    """`members` in the order of their numbers, and `order` as they are printed."""

    members: list[Member] = field(default_factory=list)
    order: list[int] = field(default_factory=list)
    by_name: dict[str, list[int]] = field(default_factory=dict)
    by_code: dict[str, list[int]] = field(default_factory=dict)

    def numbers(self, printed: Sequence[Member]) -> list[int]:
        """The number of each member of one panel; -1 for a line without a label."""
        found: dict[tuple[str, str], int] = {("", ""): -1}
        spelled: dict[tuple[str, str], int] = {}
        taken: set[int] = set()
        last = -1
        for member in printed:
            if member[:2] not in found:
                spelling = member.code, key(member.name)
                if spelling not in spelled:
                    spelled[spelling] = self._number(member, taken, last)
                    taken.add(spelled[spelling])
                found[member[:2]] = spelled[spelling]
            last = found[member[:2]] if member.label else last
        return [found[member[:2]] for member in printed]

    def _number(self, member: Member, taken: set[int], after: int) -> int:
        """A member of an earlier panel by its name, or by its code; or else a new one."""
        named = [at for at in self.by_name.get(key(member.name), ()) if at not in taken]
        coded = [at for at in self.by_code.get(member.code, ()) if at not in taken]
        both = [at for at in named if at in coded]
        alike = [at for at in coded if _are_alike(self.members[at].name, member.name)]
        if candidates := both or named or alike:
            return candidates[0]
        number = len(self.members)
        self.members.append(member)
        is_last = after < 0 or self.order[-1] == after
        self.order.insert(len(self.order) if is_last else self.order.index(after) + 1, number)
        if member.name:
            self.by_name.setdefault(key(member.name), []).append(number)
        if member.code:
            self.by_code.setdefault(member.code, []).append(number)
        return number


def known_code(member: Member, known: Mapping[str, str]) -> str | None:
    """The code that --regions or --labels, or an earlier load, gives a member."""
    texts = (f"{member.code} {member.name}", member.name, member.code)
    return next((known[key(text)] for text in texts if key(text) in known), None)


def sector_codes(members: Sequence[Member], known: Mapping[str, str]) -> list[str]:
    codes = [known_code(member, known) for member in members]
    unknown = [member for member, code in zip(members, codes, strict=True) if code is None]
    if 0 < len(unknown) < len(members):
        raise _unknown("sector", unknown, "--labels")
    printed = [
        code or member.code or tidy(member.name)
        for member, code in zip(members, codes, strict=True)
    ]
    return _distinct(printed, [tidy(member.label) for member in members])


def repeated_code_notes(sectors: Sequence[Member]) -> list[Note]:
    counts = Counter(sector.code for sector in sectors if sector.code)
    twice = [code for code, count in counts.items() if count > 1]
    text = (
        f"The code {listed(twice)} is used for several lines, and each was stored as a sector. If "
        "one is part of another, it counts twice."
    )
    return [Note("doubtful-reading", text)] if twice else []


def region_codes(
    members: Sequence[Member], known: Mapping[str, str], holders: set[int]
) -> list[str]:
    """Regions that hold others need not be among the known ones."""
    codes = [known_code(member, known) for member in members]
    for at, (member, code) in enumerate(zip(members, codes, strict=True)):
        # Another load may know this number as the code of another region.
        is_by_number = member.name and key(member.name) not in known and member.code.isdecimal()
        codes[at] = None if is_by_number and code != member.code else code
    names = [_as_region_code(member.label) for member in members]
    printed = [
        _as_region_code(member.code) or name for member, name in zip(members, names, strict=True)
    ]
    translated = sum(code not in (None, plain) for code, plain in zip(codes, printed, strict=True))
    unknown = [
        member
        for at, member in enumerate(members)
        if codes[at] is None and at not in holders and not is_code(member.label)
    ]
    if unknown and translated:
        raise _unknown("region", unknown, "--regions")
    return _distinct([code or plain for code, plain in zip(codes, printed, strict=True)], names)


def _as_region_code(text: str) -> str:
    """A hyphen would put Sachsen-Anhalt into Sachsen, as it puts CN-GD into CN."""
    text = _NOT_IN_A_REGION.sub(" ", text)
    return tidy(text if is_code(text) else text.replace("-", " "))


def _distinct(codes: list[str], names: list[str]) -> list[str]:
    """A code that stands twice gives way to the name, and a name that does is numbered."""
    counts = Counter(codes)
    seen: Counter[str] = Counter()
    distinct = []
    for code, name in zip(codes, names, strict=True):
        text = code if counts[code] == 1 else name
        seen[text] += 1
        distinct.append(text if seen[text] == 1 else f"{text} ({seen[text]})")
    return distinct


def _are_alike(name: str, other: str) -> bool:
    return not (name and other) or SequenceMatcher(None, key(name), key(other)).ratio() >= _ALIKE


def _unknown(what: str, members: Sequence[Member], source: str) -> InputError:
    return InputError(
        f"The {what} {listed(member.label for member in members)} is not among the known codes "
        f"and names, as the others are. Correct it, or add it to {source}."
    )
