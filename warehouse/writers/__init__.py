"""Tables on their way out: workbooks, CSV, Parquet and folders for pymrio."""
