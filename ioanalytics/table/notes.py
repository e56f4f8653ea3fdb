"""Notes on what was assumed or is in doubt, and which of them are warnings."""

from typing import NamedTuple

_WARNINGS_BY_CAUSE = {
    "reading": "derived-value-added doubtful-reading "
    "empty-values faulty-table guessed-encoding paired-by-place "
    "printed-total unknown-line unread-figures withheld replaced-whole",
    "meaning": "doubtful-match "
    "axes-differ constant-prices implausible-size likely-nation measures-differ "
    "mixed-units names-differ other-nation other-year prices-differ purchasers-prices "
    "twin-regions two-calendars unit-assumed unit-overridden valuations-differ",
    "gaps": "assumed-coverage "
    "absent-members gaps-in-accounts known-imports-unused "
    "estimated-cells far-from-benchmark missing-figures negative-value-added "
    "no-national-exports partial-totals partial-value-added "
    "survey-on-other-sectors taken-together exports-abroad-estimated imports-too-low",
    "contradictions": "exports-above-output exports-total-unmet larger-than-nation "
    "negative-exports negative-final-use negative-flows negative-known-cells no-ras-solution "
    "trade-discrepancy unbalanced-column unbalanced-imports unbalanced-row unbalanced-supply",
    "results": "boundary-delta calibrated-by-other-size flat-curve ghosh-delta one-region",
    "change and shocks": "current-prices partial-shock rising-supply satellite-lost "
    "satellite-without-output supply-shortage",
    "embedding": "exceeds-rest unknown-partners",
    "the store": "blocked outdated overlapping-groups partial-model",
}
RETIRED_WARNINGS = frozenset({"consumption-above-wages", "few-exports", "few-imports"})
"""Only earlier releases wrote these, and their warehouses still hold them."""
WARNINGS = frozenset(" ".join(_WARNINGS_BY_CAUSE.values()).split()) | RETIRED_WARNINGS
"""The topics on which the user should act, or doubt the result."""


class Note(NamedTuple):
    """Something assumed or adjusted. Notes of one `topic` say the same of different tables."""

    topic: str
    text: str

    @property
    def level(self) -> str:
        """`warning` if the user should act or doubt the result, else `assumption`."""
        return "warning" if self.topic in WARNINGS else "assumption"
