# Join the sites by fibre, with no cycle, along the routes that pass the most demand.
# A town counts once however many links pass it, so a maximum spanning tree would not do.
objective:
  type: coverage
  sets: data/passes.txt
  weights: data/demand.csv
constraint:
  type: graphic
  edges: {file: data/links.csv, id: link, source: from, target: to}
  coordinates: {file: data/sites.csv, id: site, columns: [x, y]}  # only for `submod report`
