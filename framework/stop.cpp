#include "gridfront/framework/stop.hpp"

#include <atomic>

namespace gridfront {
namespace {

std::atomic<bool> stop_is_wanted = false;
static_assert(std::atomic<bool>::is_always_lock_free);

}  // namespace

void request_stop() noexcept {
  stop_is_wanted = true;
}

bool stop_requested() noexcept {
  return stop_is_wanted;
}

}  // namespace gridfront
