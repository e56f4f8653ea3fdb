"""The RAS family: matrices and whole tables scaled to given totals."""
