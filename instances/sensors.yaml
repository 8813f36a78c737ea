# Place leak sensors to notice as much of the expected damage as possible.
# The radio of each building, and of each floor within it, can serve only so many.
objective:
  type: probabilistic-coverage
  probabilities: data/detection.csv  # the chance that a sensor (column) notices a leak (row)
  weights: {boiler: 9, riser: 6, kitchen: 3, lab-sink: 5, sprinkler: 4, roof-tank: 8}
constraint:
  type: laminar
  families:
    - {name: campus, limit: 4, elements: [cellar, plant, hall, canteen, lab, store, attic]}
    - {name: main building, limit: 3, elements: [cellar, plant, hall, canteen]}
    - {name: basement, limit: 1, elements: [cellar, plant]}
    - {name: annex, limit: 2, elements: [lab, store, attic]}
