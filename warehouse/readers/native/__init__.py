"""Our own formats, in which every figure states its block and codes: long and wide."""
