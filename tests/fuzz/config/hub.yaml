problem:
  type: hub
  objectives: [total_cost]
  hours: 4
  interest_rate: 0.07
  project_years: 10
  electric_load: {distribution: normal, mean: 5000, sd: 800}
  heat_load: 4000
  electricity_price: {distribution: normal, mean: 0.1, sd: 0.03}
  gas_price: 0.05
  equipment:
    t: {type: transformer, efficiency: 0.97, max_kw: 7000, ramp_kw: 5000, outage_rate: 0.03, cost: 300000, units: {max: 2}}
    f: {type: furnace, efficiency: 0.75, max_kw: 7000, ramp_kw: 5000, outage_rate: 0.03, cost: 350000, units: {max: 2}}
    chp: {type: chp, corners: [[2500, 0], [2200, 2700], [300, 500], [400, 0]], cost: 1000000, units: {max: 2},
          fuel: {a: 0.03, b: 1.75, c: 0.6, d: 0.01, e: 0.35, f: 0.01, unit: MW}}
    ees: {type: electric_store, capacity_kwh: 2000, power_kw: 1000, charge_efficiency: 0.9, discharge_efficiency: 0.9,
          soc_min: 0.05, soc_initial: 0.5, cost: 20000, units: {max: 2}}
