"""Tables as statistical offices print them: detection makes a layout, and a layout is read."""
