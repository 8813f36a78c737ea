# Keep two images of each class, such that every image has a kept one that resembles it.
objective:
  type: facility-location
  points: {file: data/images.csv, id: image, columns: [e1, e2, e3, e4]}
  metric: cosine
constraint:
  type: partition
  groups: {file: data/images.csv, id: image, value: label}
  limit: 2
