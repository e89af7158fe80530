#include "gridfront/problems/builtin.hpp"

#include "gridfront/problems/benchmarks/benchmarks.hpp"
#include "gridfront/problems/bidding/setup.hpp"
#include "gridfront/problems/dispatch/setup.hpp"
#include "gridfront/problems/expansion/setup.hpp"
#include "gridfront/problems/hub/setup.hpp"
#include "gridfront/problems/offgrid/setup.hpp"

namespace gridfront {

void register_builtin_problems(Registry& registry) {
  register_dispatch(registry);
  register_offgrid(registry);
  register_expansion(registry);
  register_hub(registry);
  register_bidding(registry);
  register_zdt(registry);
  register_dtlz(registry);
  register_tnk(registry);
  register_shifted_functions(registry);
}

}  // namespace gridfront
