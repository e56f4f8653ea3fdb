"""Regions that trade with each other, in one model: provinces that add up to their nation."""
