"""Each method's 10th and 90th percentile of true over estimated indirect effect.

Measured on 62 provincial tables of China and, for the methods that can run there, 32 of Mexico,
from the national table and the accounts alone. `benchmarks/accuracy.py bands` prints them.
"""

DEFAULT_BANDS: dict[str, tuple[float, float]] = {}
