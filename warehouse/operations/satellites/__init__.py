"""Adding satellites to stored tables, and removing them."""
