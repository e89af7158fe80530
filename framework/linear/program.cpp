#include "gridfront/framework/linear/program.hpp"

#include <cmath>

namespace gridfront {

void Program::add_row(const Expression& expression, Interval bounds) {
  rows.push_back(expression.merged().terms);
  row_bounds.push_back({bounds.lower - expression.constant, bounds.upper - expression.constant});
}

double Program::cost_of(std::span<const double> values) const {
  double cost = 0;
  for (std::size_t column = 0; column < columns.size(); ++column) cost += columns[column].cost * values[column];
  return cost;
}

std::vector<double> reduced_costs(const Program& program, std::span<const double> duals) {
  std::vector<double> reduced(program.columns.size());
  for (std::size_t column = 0; column < reduced.size(); ++column) reduced[column] = program.columns[column].cost;
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    for (const Term& term : program.rows[row]) reduced[term.index] -= duals[row] * term.factor;
  }
  return reduced;
}

double dual_bound(const Program& program, std::span<const double> duals) {
  double bound = 0;
  for (std::size_t row = 0; row < program.rows.size(); ++row) bound += program.row_bounds[row].least_times(duals[row]);
  const std::vector<double> reduced = reduced_costs(program, duals);
  for (std::size_t column = 0; column < reduced.size(); ++column) {
    bound += program.columns[column].bounds.least_times(reduced[column]);
  }
  return bound;
}

std::vector<double> usable_duals(const Program& program, std::vector<double> duals) {
  duals.resize(program.rows.size());
  for (std::size_t row = 0; row < duals.size(); ++row) {
    if (!std::isfinite(program.row_bounds[row].least_times(duals[row]))) duals[row] = 0;
  }
  return duals;
}

}  // namespace gridfront
