"""A module per algorithm, written against the objective and matroid interfaces, and the pipeline that chains them."""
