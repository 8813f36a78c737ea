"""The graphic matroid: the elements are the edges of a graph, and a set is independent if it holds no cycle."""
