"""Rows and columns: delimited text and workbooks."""
