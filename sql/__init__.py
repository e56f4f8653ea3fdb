"""Views and macros, one commented file each."""
