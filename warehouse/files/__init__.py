"""Reading the files that users hand over, and writing the files they take away. Internal."""
