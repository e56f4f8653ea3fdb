"""What was computed from a table that has since been revised, and computing it again."""
