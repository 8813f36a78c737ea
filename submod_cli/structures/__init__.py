"""Data structures that know nothing of objectives or matroids."""
