"""A Result as JSON, CSV, a terminal summary or a report."""
