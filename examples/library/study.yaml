# One week of a site with PV and a battery: profit against self-sufficiency.
name: library
problem:
  type: dispatch
  hours: 168
  load: {distribution: normal, mean: 100, sd: 20}
  price:
    unit: EUR/MWh
    daily: [62, 55, 51, 49, 52, 64, 88, 112, 118, 97, 74, 58, 46, 41, 48, 69, 95, 131, 152, 139, 110, 91, 79, 68]
  renewables:
    roof:
      type: pv
      rated_kw: 300
      irradiance:
        daily: [0, 0, 0, 0, 0, 20, 110, 270, 450, 610, 730, 790, 790, 730, 610, 450, 270, 110, 20, 0, 0, 0, 0, 0]
  storage:
    battery: {type: battery, capacity_kwh: 600, power_kw: 150, charge_efficiency: 0.95, discharge_efficiency: 0.95,
              soc_min: 0.1, soc_initial: 0.5}

algorithms: [nsga2, pso]
seeds: 5
budget: {evaluations: 5000}
baseline: {points: 11}
