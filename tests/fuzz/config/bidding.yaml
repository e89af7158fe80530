problem:
  type: bidding
  objectives: [expected_profit]
  hours: 4
  price: {distribution: normal, mean: 0.03, sd: 0.01, at_least: 0}
  spinning_price: 0.002
  non_spinning_price: 0.001
  renewables:
    wind: {type: profile, installed_kw: 200, power: {distribution: normal, mean: 80, sd: 30}}
  storage:
    lake: {type: pumped, upper: {min: 0, max: 1000, initial: 500}, lower: {min: 100, max: 2000, initial: 700},
           generate: [[80, 20], [200, 45]], pump: [[100, 35], [150, 55]], quick_start_kw: 20}
  scenarios: {count: 2}
