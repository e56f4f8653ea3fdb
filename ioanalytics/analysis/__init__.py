"""What one table says: coefficients, multipliers, impacts and the content of exports."""
