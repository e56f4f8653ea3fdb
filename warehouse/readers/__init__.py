"""Users' files on their way in: from bytes to a grid, to a reading of it, to tables."""
