"""The results as an Excel workbook: a summary, a calculator, and a sheet for each result."""
