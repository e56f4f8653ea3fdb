"""A region's table from the nation's table and the region's accounts."""
