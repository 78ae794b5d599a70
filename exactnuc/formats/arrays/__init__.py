"""Large tables, read at numpy's speed."""
