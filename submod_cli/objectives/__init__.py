"""The functions to maximise: read-only data, and small incremental states over it."""
