// A new problem: when should a depot charge its buses, for a low bill and a low peak?

#include <algorithm>
#include <numeric>

#include <gridfront/gridfront.hpp>

using namespace gridfront;

// Each base class after the first offers one optional capability.
class Depot final : public SimpleProblem, public Solvable, public HasDesign, public HasPowerBalance {
 public:
  Depot(std::vector<Variable> requests_kw, SeriesSet series, double mean_kw)
      : SimpleProblem(std::move(requests_kw), {{"bill"}, {"peak", "kW"}}),
        series_(std::move(series)),
        sum_kw_(mean_kw * static_cast<double>(variables().size())) {}

  Table trace(std::span<const double> requests_kw) const override {
    return {{"time", series_.times}, {"charging_kw", repaired(requests_kw)}};
  }

  Design design(std::span<const double> requests_kw) const override {
    const std::vector<double> powers_kw = repaired(requests_kw);
    return {.cost_label = "bill",
            .sizes = {{"grid connection", "power", std::ranges::max(powers_kw), "kW"}},
            .costs = {{"grid connection", "energy", bill_for(powers_kw)}}};
  }

  std::vector<PowerBalance> power_balances(std::span<const double> requests_kw) const override {
    const std::vector<double> powers_kw = repaired(requests_kw);
    return {{.load_kw = powers_kw,
             .step_hours = series_.step_hours,
             .times = series_.times,
             .flows_kw = {{"grid", powers_kw, PowerBalance::Role::exchange}},
             .price = series_.values.at("price"),
             .load_name = "charging"}};
  }

  ExactModel exact_model() const override {
    ExactModel model;
    const Var peak_kw = model.equations.variable("peak_kw", 0, variables()[0].upper);
    Expression bill;
    Expression sum_kw;
    for (const double price : series_.values.at("price")) {
      const Var power_kw = model.equations.variable("power_kw", 0, variables()[0].upper);
      model.equations.require("peak", power_kw <= peak_kw);
      bill += series_.step_hours * price * power_kw;
      sum_kw += power_kw;
    }
    model.equations.require("energy", sum_kw == sum_kw_);
    model.objectives = {{bill}, {peak_kw}};
    model.realise = [](std::span<const double> values) { return std::vector(values.begin() + 1, values.end()); };
    return model;
  }

 private:
  /// Moves every request the same share of its way to 0 or to full power, so that the buses get just their energy.
  std::vector<double> repaired(std::span<const double> requests_kw) const {
    std::vector<double> powers_kw(requests_kw.begin(), requests_kw.end());
    const double lack_kw = sum_kw_ - std::accumulate(powers_kw.begin(), powers_kw.end(), 0.0);
    const double end_kw = lack_kw > 0 ? variables()[0].upper : 0;
    const double room_kw = end_kw * static_cast<double>(powers_kw.size()) - (sum_kw_ - lack_kw);
    for (double& power_kw : powers_kw) power_kw += room_kw == 0 ? 0 : lack_kw / room_kw * (end_kw - power_kw);
    return powers_kw;
  }

  double bill_for(const std::vector<double>& powers_kw) const {
    const std::vector<double>& prices = series_.values.at("price");
    return series_.step_hours * std::inner_product(powers_kw.begin(), powers_kw.end(), prices.begin(), 0.0);
  }

  void score(Candidate& candidate) const override {
    const std::vector<double> powers_kw = repaired(candidate.variables);
    candidate.objectives[0] = bill_for(powers_kw);
    candidate.objectives[1] = std::ranges::max(powers_kw);
  }

  SeriesSet series_;
  double sum_kw_;
};

GRIDFRONT_PLUGIN(registry) {
  const std::vector<SeriesKey> series_keys = {{"price", "Of electricity", Quantity::price}};
  std::vector<Option> keys = series_options(series_keys);
  keys.push_back(Option::number("chargers_kw", "All chargers together").above(0));
  keys.push_back(Option::number("mean_kw", "What the buses need on average").above(0));
  registry.add_problem(Option::section("depot", "Bus charging", keys), [=](const Config& options, Inputs& inputs) {
    const double chargers_kw = options["chargers_kw"].number;
    if (options["mean_kw"].number > chargers_kw) options["mean_kw"].must("be at most chargers_kw");
    const SeriesSet series = read_series(series_keys, options, inputs);
    std::vector<Variable> requests_kw;
    requests_kw.reserve(series.times.size());
    for (const std::string& time : series.times) requests_kw.push_back({"kW at " + time, 0, chargers_kw});
    return std::make_unique<Depot>(requests_kw, series, options["mean_kw"].number);
  });
}
