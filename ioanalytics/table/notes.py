"""Notes on what was assumed or is in doubt, and which of them are warnings."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_WARNINGS_BY_CAUSE = {
    "reading": """derived-value-added doubtful-reading empty-values faulty-table guessed-encoding
        paired-by-place printed-total unknown-line unread-figures withheld replaced-whole""",
    "meaning": """doubtful-match axes-differ constant-prices countries-or-provinces implausible-size
        joined-by-name
        likely-nation measures-differ mixed-units names-differ other-nation other-year prices-differ
        purchasers-prices twin-regions two-calendars unit-assumed unit-overridden
        valuations-differ""",
    "gaps": """absent-members assumed-coverage estimated-cells exports-abroad-estimated
        far-from-benchmark gaps-in-accounts imports-too-low not-as-shown
        known-imports-unused missing-figures national-detail
        negative-value-added no-national-exports partial-totals partial-value-added
        survey-on-other-sectors taken-together unused-figures""",
    "contradictions": """differs-from-nation exports-above-output exports-differ-from-nation
        exports-total-unmet larger-than-nation negative-exports negative-final-use negative-flows
        negative-known-cells no-ras-solution real-value-added-differs trade-discrepancy
        unbalanced-column unbalanced-imports unbalanced-row unbalanced-supply""",
    "results": "boundary-delta calibrated-by-other-size flat-curve ghosh-delta one-region",
    "change and shocks": """current-prices partial-shock rising-supply satellite-lost
        satellite-without-output satellites-follow-prices supply-shortage""",
    "embedding": "exceeds-rest unknown-partners",
    "the store": """blocked former-regions lost-in-export outdated overlapping-groups partial-model
        regions-left-out""",
}
RETIRED_WARNINGS = frozenset({"consumption-above-wages", "few-exports", "few-imports"})
"""Only earlier releases wrote these, and their warehouses still hold them."""
WARNINGS = frozenset(" ".join(_WARNINGS_BY_CAUSE.values()).split()) | RETIRED_WARNINGS
"""The topics on which the user should act, or doubt the result."""


NEXT_TO_NOTHING = 0.001
"""A doubt about less than this share of a result is no warning."""


class _NoteFields(NamedTuple):
    topic: str
    text: str


class Note(_NoteFields):
    """Something assumed or adjusted. Notes of one `topic` say the same of different tables.

    `share` is how much of the result the note touches, from 0 to 1, if that is known.
    """

    share: float | None = None

    @property
    def level(self) -> str:
        """`warning` if the user should act or doubt the result, else `assumption`."""
        is_slight = self.share is not None and self.share < NEXT_TO_NOTHING
        return "warning" if self.topic in WARNINGS and not is_slight else "assumption"

    def touching(self, part: ArrayLike, whole: ArrayLike) -> "Note":
        """The note with its `share`: the size of some figures over that of all of their kind."""
        size = np.nansum(np.abs(whole))
        return with_share(self, min(float(np.nansum(np.abs(part)) / size), 1.0) if size else None)


def with_share(note: Note, share: float | None) -> Note:
    sized = Note(*note)
    if share is not None:
        sized.share = share
    return sized
