"""A table in another form: split by origin, symmetric, or on other sectors and regions."""
