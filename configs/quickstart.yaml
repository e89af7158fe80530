# A town of 101 homes with PV, a wind turbine and a sodium-sulphur battery, through one year.
#
# THE YEAR IS SYNTHETIC. Load, sun and wind are drawn hour by hour from the distributions below, so no data file is
# needed. The plant follows Alilou (2025); the profiles and the tariff are ours, and describe no real place.
name: quickstart

problem:
  type: dispatch
  objectives: [profit, self_sufficiency]
  cycle: annual           # the battery ends the year as it began
  data_seed: 1            # another seed, another year; every algorithm sees the same one

  load:                   # kW, for each hour from midnight
    distribution: normal
    mean:
      weekday: [128, 116, 110, 108, 112, 134, 184, 226, 214, 190, 180, 180,
                188, 184, 180, 190, 222, 272, 308, 312, 290, 254, 204, 158]
      weekend: [142, 126, 116, 112, 112, 118, 138, 174, 212, 232, 234, 236,
                242, 232, 218, 218, 238, 278, 306, 308, 288, 258, 218, 174]
    relative_sd: 0.1
    correlation: 0.8      # from one hour to the next

  price:                  # $ per kWh; imports cost 0.9 times this, and exports earn 0.8 times
    daily:
      spring: &mild [0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.19, 0.19, 0.19, 0.19, 0.19,
                     0.19, 0.19, 0.19, 0.19, 0.19, 0.28, 0.28, 0.28, 0.28, 0.19, 0.19, 0.10]
      summer: [0.11, 0.11, 0.11, 0.11, 0.11, 0.11, 0.11, 0.20, 0.20, 0.20, 0.20, 0.20,
               0.20, 0.20, 0.20, 0.32, 0.32, 0.32, 0.32, 0.32, 0.32, 0.20, 0.20, 0.11]
      autumn: *mild
      winter: [0.11, 0.11, 0.11, 0.11, 0.11, 0.11, 0.11, 0.30, 0.30, 0.20, 0.20, 0.20,
               0.20, 0.20, 0.20, 0.20, 0.20, 0.30, 0.30, 0.30, 0.30, 0.20, 0.20, 0.11]

  renewables:
    solar:
      type: pv
      rated_kw: 655
      irradiance:
        distribution: beta
        scale: 1000       # a beta lies between 0 and 1 kW/m2, and the array takes W/m2
        mean:
          spring: [0, 0, 0, 0, 0, 0.01, 0.08, 0.22, 0.38, 0.53, 0.64, 0.70,
                   0.70, 0.64, 0.53, 0.38, 0.22, 0.08, 0.01, 0, 0, 0, 0, 0]
          summer: [0, 0, 0, 0, 0, 0.04, 0.14, 0.29, 0.45, 0.60, 0.70, 0.75,
                   0.75, 0.70, 0.60, 0.45, 0.29, 0.14, 0.04, 0, 0, 0, 0, 0]
          autumn: [0, 0, 0, 0, 0, 0, 0.03, 0.15, 0.31, 0.46, 0.57, 0.63,
                   0.63, 0.57, 0.46, 0.31, 0.15, 0.03, 0, 0, 0, 0, 0, 0]
          winter: [0, 0, 0, 0, 0, 0, 0, 0.06, 0.21, 0.36, 0.47, 0.53,
                   0.53, 0.47, 0.36, 0.21, 0.06, 0, 0, 0, 0, 0, 0, 0]
        relative_sd: 0.25
        correlation: 0.9
    turbine:
      type: wind
      speed:              # m/s
        distribution: rayleigh
        mean: {spring: 6.6, summer: 7.2, autumn: 8.2, winter: 8.8}
        correlation: 0.95 # independent hours would have no calm weeks, and flatter the battery
      rated_kw: 500
      cut_in: 4
      rated_speed: 15
      cut_out: 25

  storage:
    nas:
      type: nas
      capacity_kwh: 10000
      power_kw: 500
      charge_efficiency: 0.97
      discharge_efficiency: 0.97
      soc_min: 0.2
      soc_initial: 0.5

algorithms: [momvo, pso, ga, nsga2, random]
seeds: 3
budget: {evaluations: 10000}
baseline: {solver: glpk, points: 13}   # the exact front that each run is scored against
