"""The marked workbook: a reading as marks on a copy of the sheets, and back."""
