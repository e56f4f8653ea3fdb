"""Eurostat's `naio_10` tables, as SDMX-CSV or TSV: supply, use, and symmetric."""
