"""Fractional solutions, and their rounding to a base."""
