# How near to optimal does the search come on sites of many kinds? The defaults of the search were chosen on these.
#
# EVERY YEAR IS SYNTHETIC. Change data_seed for others.
name: sites

problem:
  type: dispatch
  objectives: [profit, self_sufficiency]
  data_seed: 1
  load:
    distribution: normal
    mean: [130, 120, 110, 110, 110, 130, 170, 210, 210, 200, 200, 200,
           200, 200, 190, 200, 230, 270, 310, 310, 290, 260, 210, 160]
    relative_sd: 0.15
    correlation: 0.9
  price:
    daily: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2, 0.2, 0.2, 0.2, 0.2,
            0.2, 0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.3, 0.3, 0.2, 0.2, 0.1]
  renewables:
    solar:
      type: pv
      rated_kw: 600
      irradiance:
        distribution: beta
        unit: kW/m2
        mean:
          spring: &mild [0, 0, 0, 0, 0, 0, 0.03, 0.12, 0.25, 0.38, 0.48, 0.53, 0.53, 0.48, 0.38, 0.25, 0.12, 0.03, 0, 0, 0, 0, 0, 0]
          summer: [0, 0, 0, 0, 0, 0.04, 0.14, 0.27, 0.4, 0.52, 0.6, 0.64, 0.64, 0.6, 0.52, 0.4, 0.27, 0.14, 0.04, 0, 0, 0, 0, 0]
          autumn: *mild
          winter: [0, 0, 0, 0, 0, 0, 0, 0, 0.05, 0.14, 0.22, 0.26, 0.26, 0.22, 0.14, 0.05, 0, 0, 0, 0, 0, 0, 0, 0]
        relative_sd: 0.4
        correlation: 0.95
    turbine: {type: wind, rated_kw: 500, cut_in: 4, rated_speed: 15, cut_out: 25,
              speed: {distribution: rayleigh, mean: 7, correlation: 0.95}}
  storage:
    store: {type: battery, capacity_kwh: 2500, power_kw: 400, charge_efficiency: 0.95, discharge_efficiency: 0.95,
            soc_min: 0.1, soc_initial: 0.5}

cases:
  tariff: {}
  daily: {problem.cycle: daily}
  market:                 # about one price in twenty is negative
    problem.price: &market
      distribution: normal
      mean: [0.07, 0.06, 0.06, 0.06, 0.06, 0.07, 0.09, 0.11, 0.11, 0.09, 0.07, 0.06,
             0.05, 0.05, 0.05, 0.06, 0.08, 0.11, 0.13, 0.14, 0.12, 0.10, 0.09, 0.08]
      sd: 0.045
      correlation: 0.9
  rooftop:                # no wind, a retail surcharge, and little for exports
    {problem.price: *market, problem.renewables.turbine.rated_kw: 0, problem.grid: {import_price_factor: 1.5, export_price_factor: 0.7}}
  weak-nas:
    {problem.storage.store.type: nas, problem.grid: {import_limit_kw: 300, export_limit_kw: 250}}
  carbon:
    problem.objectives: [cost, co2]
    problem.price: *market
    problem.grid: {co2: {distribution: normal, mean: 0.35, sd: 0.12, correlation: 0.93}}

sweep:
  problem.storage.store.capacity_kwh: [600, 2500, 12000]

algorithms: [nsga2, {type: nsga2, name: unpolished, polish: 0}]
seeds: 3
budget: {evaluations: 20000}
baseline: {solver: one_pass, points: 60}
