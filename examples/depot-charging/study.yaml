# A problem from a plugin: the built-in algorithms against its exact front.
name: depot
plugins: [build/depot.so]    # from this file's folder

problem:
  type: depot
  hours: 24
  price:                     # or any other series, such as {file: prices.csv, column: Price}
    unit: EUR/MWh
    daily: [62, 55, 51, 49, 52, 64, 88, 112, 118, 97, 74, 58, 46, 41, 48, 69, 95, 131, 152, 139, 110, 91, 79, 68]
  chargers_kw: 1200
  mean_kw: 300

algorithms: [momvo, pso, ga, nsga2, random]
seeds: 10
budget: {evaluations: 20000}
baseline: {points: 21}
