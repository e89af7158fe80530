# Differential evolution from a plugin, against the built-in algorithms on a week of a battery beside PV.
name: de
plugins: [build/de.so]    # from this file's folder

problem:
  type: dispatch
  hours: 168
  load: {distribution: normal, mean: 100, sd: 20}
  price: {daily: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2, 0.3, 0.3, 0.2, 0.2, 0.2,
                  0.2, 0.2, 0.2, 0.2, 0.2, 0.3, 0.4, 0.4, 0.3, 0.2, 0.1, 0.1]}
  renewables:
    roof:
      type: profile
      power: {daily: [0, 0, 0, 0, 0, 0, 20, 70, 140, 200, 250, 280, 280, 250, 200, 140, 70, 20, 0, 0, 0, 0, 0, 0]}
  storage:
    battery: {type: battery, capacity_kwh: 800, power_kw: 150, charge_efficiency: 0.95, discharge_efficiency: 0.95,
              soc_min: 0.1, soc_initial: 0.5}

algorithms: [simple-de, de, momvo, pso, ga, nsga2, random]
seeds: 10
budget: {evaluations: 5000}
baseline: {points: 11}
