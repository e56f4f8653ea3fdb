"""Workbooks of every format, from bytes to raw cells."""
