"""How small a figure must be, as a share of what it is compared with, to count as nothing."""

CANCELLED = 1e-13
"""What one subtraction of equal figures leaves: a few hundred times a double's last digit."""

DUST = 1e-12
"""What a sum over thousands of cells leaves."""

NEGLIGIBLE = 1e-9
"""What balancing leaves, with a margin: it stops at a tenth of this."""

LAST_DIGIT = 1e-6
"""What a user's figures may be off by, having been saved with six or seven digits."""

ROUNDING_SHARE = 0.005
"""Published figures that should agree may differ by this share, because offices round them."""
