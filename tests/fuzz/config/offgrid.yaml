problem:
  type: offgrid
  objectives: [net_present_cost]
  hours: 24
  interest_rate: 0.06
  project_years: 25
  load: 2
  appliances:
    pump: {power_kw: 1, slots: 2, earliest_start: 3, latest_end: 20, usual_start: 18}
  renewables:
    wind: {type: wind, rated_kw: 1, cut_in: 3, rated_speed: 9, cut_out: 20, speed: {distribution: rayleigh, mean: 7},
           units: {max: 20}, cost: {net_present: 3000}}
  battery: {capacity_kwh: 2, power_kw: 1, charge_efficiency: 0.85, discharge_efficiency: 1, soc_min: 0.2,
            units: {max: 30}, cost: {net_present: 400}}
  inverter: {power_kw: 1, efficiency: 0.9, units: {max: 6}, cost: {net_present: 700}}
