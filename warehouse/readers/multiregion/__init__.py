"""Tables of several regions with the flows between them, and trade by partner."""
