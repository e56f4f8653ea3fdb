"""The report: one HTML page with its data and its chart library inside. Internal."""
