"""Results as one HTML page that needs nothing else: inline SVG and style, no scripts, no network."""
