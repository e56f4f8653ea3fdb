"""Stored tables: listed, fetched, shown and set side by side."""
