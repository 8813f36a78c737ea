"""Disjoint sets of elements, from each of which one can draw at random. Every operation costs O(1)."""

import numpy as np


class Buckets:
    def __init__(self, buckets: int, capacity: int, elements: int) -> None:
        self.members = np.empty((buckets, capacity), np.int32)  # members[b, :sizes[b]] is bucket b, in no order
        self.sizes = np.zeros(buckets, np.int32)
        self.place = np.empty(elements, np.int32)

    def insert(self, bucket: int, element: int) -> None:
        self.place[element] = self.sizes[bucket]
        self.members[bucket, self.sizes[bucket]] = element
        self.sizes[bucket] += 1

    def remove(self, bucket: int, element: int) -> None:
        """The bucket's last member takes the element's place."""
        self.sizes[bucket] -= 1
        last = self.members[bucket, self.sizes[bucket]]
        self.members[bucket, self.place[element]] = last
        self.place[last] = self.place[element]
