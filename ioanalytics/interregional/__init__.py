"""Provinces estimated together, so that they add up to the nation and trade with each other."""
