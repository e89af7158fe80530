#include "gridfront/algorithms/builtin.hpp"

#include "gridfront/algorithms/de.hpp"
#include "gridfront/algorithms/ga.hpp"
#include "gridfront/algorithms/momvo.hpp"
#include "gridfront/algorithms/nsga2.hpp"
#include "gridfront/algorithms/pso.hpp"
#include "gridfront/algorithms/random.hpp"

namespace gridfront::detail::algorithms {

void register_builtin_algorithms(Registry& registry) {
  register_momvo(registry);
  register_pso(registry);
  register_ga(registry);
  register_nsga2(registry);
  register_de(registry);
  register_random_search(registry);
}

}  // namespace gridfront::detail::algorithms
