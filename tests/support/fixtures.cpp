#include "support/fixtures.hpp"

#include <algorithm>
#include <cstdlib>

#include "gridfront/framework/config/yaml.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/simd/target.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::testing {

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "gridfront-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder could be made");
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  write_file(path(name), content);
  return path(name);
}

std::string Scratch::read(const std::string& name) const {
  return read_file(path(name), 256 * mebibyte);
}

const Registry& registry() {
  static const Registry builtin = builtin_registry();
  return builtin;
}

Case case_of(const std::string& yaml, const std::string& folder) {
  return make_case(parse_yaml(yaml, "study.yaml"), Inputs(folder), registry());
}

std::unique_ptr<Problem> problem_of(const std::string& yaml) {
  return case_of("problem: " + yaml).problem;
}

std::unique_ptr<Algorithm> algorithm_of(const std::string& yaml, const SearchSpace& space) {
  const Config options = check(parse_yaml(yaml, "algorithm"), Option::typed("", "", registry().algorithms()));
  return registry().make_algorithm(options, space);
}

SearchState search(const Problem& problem, const std::string& algorithm, const SearchSettings& settings) {
  return run_search(problem, *algorithm_of(algorithm, search_space(problem)), settings);
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

SolutionPtr solution(Costs costs, double violation, std::vector<double> variables) {
  return std::make_shared<Solution>(Solution{std::move(variables), std::move(costs), violation});
}

bool identical(const Population& a, const Population& b) {
  return std::ranges::equal(a, b, [](const SolutionPtr& one, const SolutionPtr& other) {
    return one->variables == other->variables && one->costs == other->costs && one->violation == other->violation;
  });
}

void at_each_simd_width(const std::function<void()>& action) {
  if (simd_targets().empty()) throw std::logic_error("there is no instruction set to test");
  for (const std::string& target : simd_targets()) {
    use_simd_target(target);
    if (active_simd_target().name != target) throw std::logic_error(target + " was chosen, but does not run");
    action();
  }
  use_simd_target(simd_targets().front());
}

}  // namespace gridfront::testing
