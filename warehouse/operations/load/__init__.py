"""`load`: tables from files, frames or Python objects into the warehouse."""
