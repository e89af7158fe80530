problem:
  type: dispatch
  hours: 48
  timezone: Europe/Paris
  start: 2024-03-30
  step_minutes: 30
  load: &load {sum: [20, {distribution: normal, mean: 100, sd: 30, correlation: 0.5}], peaks: {hours: 2, scale: 1.5}}
  price: {distribution: normal, mean: 0.2, sd: 0.1}
  storage:
    a: &cell {type: battery, capacity_kwh: 9, power_kw: 3, charge_efficiency: 1, discharge_efficiency: 1, soc_min: 0, soc_initial: 0}
    b: {<<: *cell, power_kw: 5}
  scenarios: {count: 6, keep: 2, unseen: 1, reducer: fuzzy_cmeans}
sweep:
  problem.storage.a.capacity_kwh: {from: 1, to: 8, factor: 2}
  algorithms.nsga2.population: [50, 100]
cases:
  daily: {problem.cycle: daily, problem.storage.b: null}
