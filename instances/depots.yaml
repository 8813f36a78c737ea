# Open five depots so that orders travel least: one or two in each region.
# The result's `cost` is the sum, over the towns, of orders times kilometres to the nearest depot.
objective:
  type: facility-location
  points: {file: data/sites.csv, id: site, columns: [x, y]}
  clients: {file: data/towns.csv, id: town, columns: [x, y]}
  weights: {file: data/towns.csv, id: town, value: orders}
constraint:
  type: partition
  groups: {file: data/sites.csv, id: site, value: region}
  minimum: 1
  limit: 2
  total: 5
