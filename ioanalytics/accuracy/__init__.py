"""How far an estimate is from a known table."""
