"""Copying the views into other databases. Internal: use `Warehouse.publish`."""
