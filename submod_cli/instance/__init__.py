"""Files and arrays to a Problem: the schema, and a reader per kind of data."""
