# Share out seats on courses. A student's points stop counting at her budget,
# so a second favourite for one is worth less than a first for another.
objective:
  type: welfare
  valuations: data/bids.csv
  budget: 100
  copies: {ceramics: 1, robotics: 2, statistics: 2, theatre: 1, sailing: 1, latin: 2}
