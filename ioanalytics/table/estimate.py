"""What an estimated table keeps of its making, beside its cells."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

AbroadBasis = Literal["published", "total", "estimated"]


class Estimate(NamedTuple):
    """How a region's table was estimated. Its intervals and its exports abroad follow from this.

    `method` is the regionalization method, and `knows_imports` whether it used the region's total
    imports. `abroad_shares` gives, by product, the share of the exports to `outside` that goes
    abroad. `abroad_basis` is `published` if exports abroad were given for every product, `total` if
    their total was, and else `estimated`. `unsupported_share` is the share of exports abroad that
    rests on no figure of the region's own trade.
    """

    method: str
    knows_imports: bool = False
    abroad_basis: AbroadBasis = "estimated"
    unsupported_share: float = 1.0
    abroad_shares: Mapping[str, float] = {}

    def for_another_year(self) -> "Estimate":
        """The trade figures of one year say little of the next."""
        return Estimate(self.method, abroad_shares=self.abroad_shares)
