"""How two lists of sectors correspond, by their codes, their names and their sizes."""
