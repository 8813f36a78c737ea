objective:
  type: coverage
  sets: {A: [1, 2, 3], B: [4, 5], C: [1, 2], D: [6], "007": [5, 7]}
  weights: {1: 1, 2: 1, 3: 1, 4: 2.5}
  default_weight: 1
constraint:
  type: partition
  groups: {A: north, B: north, C: south, D: south, "007": east}
  limit: 1
  minimum: {south: 1}
  total: 2
exclude: [D]
solver: {epsilon: 0.1, seed: 3}
