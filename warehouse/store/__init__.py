"""The versioned Parquet store and its SQL layer. Internal: use `Warehouse`."""
