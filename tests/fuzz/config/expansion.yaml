problem:
  type: expansion
  objectives: [annual_cost]
  hours: 24
  interest_rate: 0.04
  project_years: 10
  value_of_lost_load: 50
  outages_per_day: 1
  lines:
    main: {from: 1, to: 2, limit_kw: 800}
  loads:
    town: {bus: 2, critical: 0.6, power: {distribution: normal, mean: 400, sd: 50}}
  price: {distribution: normal, mean: 0.1, sd: 0.03}
  generators:
    gas: {bus: 2, max_kw: 300, cost_per_kwh: 0.12}
  batteries: {max_power_kw: 400, min_hours: 1, max_hours: 5}
  technologies:
    nas: {cost_per_kw: 350, cost_per_kwh: 300, efficiency: 0.95, cycle_life: [[0.5, 10000], [1, 4000]]}
