"""Faults of the warehouse, as against those of an input (`ioanalytics.InputError`)."""


class StoreError(RuntimeError):
    """The warehouse is missing, damaged, too new, or cannot be written."""
