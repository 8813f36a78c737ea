# Pick three stories for a newsletter: popular ones, but not all on one topic.
objective:
  type: sum
  terms:
    - type: features  # the square root makes a topic's second story worth less than its first
      features: {file: data/stories.csv, id: story, columns: [politics, science, sport, arts]}
      concave: sqrt
    - type: modular
      values: {file: data/stories.csv, id: story, value: clicks}
      weight: 0.001
constraint:
  type: uniform
  k: 3
