# Choose the five oven trials that teach the most about a linear model (a Bayesian D-optimal design).
objective:
  type: log-det
  points:  # a constant, then heat, time and moisture, each scaled from -1 to 1
    usual:       [1, 0, 0, 0]
    hot:         [1, 1, 0, 0]
    slow:        [1, 0, 1, 0]
    hot-slow:    [1, 1, 1, -0.5]
    hot-wet:     [1, 1, -1, 1]
    cool-quick:  [1, -1, -1, -1]
    cool-wet:    [1, -1, 1, 1]
    cool-slow:   [1, -1, 1, -1]
    quick-dry:   [1, 0.5, -1, -1]
  scale: 4  # the prior variance of a coefficient, over that of the noise
constraint:
  type: uniform
  k: 5
include: [usual]  # it has been run already
