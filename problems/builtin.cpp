#include "gridfront/problems/builtin.hpp"

#include "gridfront/problems/benchmarks/benchmarks.hpp"
#include "gridfront/problems/bidding/setup.hpp"
#include "gridfront/problems/dispatch/setup.hpp"
#include "gridfront/problems/expansion/setup.hpp"
#include "gridfront/problems/hub/setup.hpp"
#include "gridfront/problems/microgrid/setup.hpp"
#include "gridfront/problems/offgrid/setup.hpp"

namespace gridfront::detail::problems {

void register_builtin_problems(Registry& registry) {
  dispatch::register_dispatch(registry);
  microgrid::register_microgrid(registry);
  offgrid::register_offgrid(registry);
  expansion::register_expansion(registry);
  hub::register_hub(registry);
  bidding::register_bidding(registry);
  benchmarks::register_zdt(registry);
  benchmarks::register_dtlz(registry);
  benchmarks::register_tnk(registry);
  benchmarks::register_shifted_functions(registry);
}

}  // namespace gridfront::detail::problems
