"""The constraints: per matroid an independent set, a max-weight base, a base exchange and a basis to swap in."""
