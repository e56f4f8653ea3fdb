"""What a layout may say of a panel of accounts, beyond what it says of any panel."""

ACCOUNT_FACTS = (
    "sector",
    "figure",
    "region_name",
    "region_parent",
    "sector_name",
    "series",
    "title",
    "only",
    "scale",
    "employment_unit",
)

DIMENSIONS = ("region", "sector", "year", "figure")
"""Every figure needs these four, each in a row, in a column, or as a value."""

NAMES = "names"
"""The `figure` of a panel that holds no figures, but the names of the sectors' codes."""
