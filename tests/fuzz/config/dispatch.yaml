problem:
  type: dispatch
  hours: 6
  load: {distribution: normal, mean: 100, sd: 30}
  price: {distribution: normal, mean: 0.2, sd: 0.1}
  renewables:
    roof: {type: pv, rated_kw: 200, irradiance: {distribution: beta, mean: 0.5, sd: 0.2, unit: kW/m2}}
  storage:
    cell: {type: nas, capacity_kwh: 200, power_kw: 50, charge_efficiency: 0.9, discharge_efficiency: 0.9,
           soc_min: 0.1, soc_initial: 0.5, self_discharge_per_hour: 0.001}
    lake: {type: pumped, upper: {min: 0, max: 1000, initial: 500}, lower: {min: 100, max: 2000, initial: 700},
           generate: [[80, 20], [200, 45]], pump: [[100, 35], [150, 55]], startup_cost: 0.2}
  grid: {import_limit_kw: 160, export_limit_kw: 120}
