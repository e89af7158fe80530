#include "gridfront/problems/common/planning.hpp"

#include "gridfront/problems/common/traces.hpp"

namespace gridfront {

PlanningProblem::PlanningProblem(std::vector<Variable> variables, Frame frame)
    : Problem(std::move(variables), frame.pick(frame.known)), frame_(std::move(frame)) {}

void PlanningProblem::evaluate(std::span<Candidate> block) const {
  std::vector<Genes> genes(block.size());
  std::ranges::transform(block, genes.begin(), &Candidate::variables);
  const std::vector<Marks> marks = score(genes);
  for (std::size_t i = 0; i < block.size(); ++i) {
    std::ranges::copy(frame_.pick<double>(marks[i].scores), block[i].objectives.begin());
    block[i].violation = marks[i].violation;
  }
}

Table PlanningProblem::trace(Genes genes) const {
  Table all;
  for (Course& course : courses(genes)) append_trace(all, std::move(course.trace), course.scenario);
  return all;
}

Audit PlanningProblem::audit(Genes genes) const {
  Audit all = check(genes);
  return {frame_.pick<double>(all.objectives), frame_.pick<double>(all.magnitudes), std::move(all.breaches)};
}

std::vector<PowerBalance> PlanningProblem::balances(Genes genes) const {
  std::vector<Course> all = courses(genes);
  Course& likeliest =
      *std::ranges::max_element(all, {}, [](const Course& course) { return course.scenario.probability; });
  likeliest.balances.front().remark = likeliest_remark(likeliest.scenario, all.size());
  return std::move(likeliest.balances);
}

std::vector<Itemised::Item> PlanningProblem::by_scenario(Genes genes) const {
  std::vector<Item> items;
  for (const auto& [scenario, trace, balances, marks] : courses(genes)) {
    if (!scenario.name.empty())
      items.push_back({scenario.name, scenario.probability, frame_.pick<double>(marks.scores), marks.violation == 0});
  }
  return items;
}

}  // namespace gridfront
