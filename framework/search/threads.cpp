#include "gridfront/framework/search/threads.hpp"

#include <optional>

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace gridfront::detail {

std::size_t available_threads() {
  return static_cast<std::size_t>(tbb::info::default_concurrency());
}

void with_threads(std::size_t threads, const std::function<void()>& work) {
  // An arena alone gets no more threads than there are cores. TBB's limit is for the whole process, so it is only ever
  // raised: lowering it would slow down other studies.
  std::optional<tbb::global_control> raised_limit;
  if (threads > available_threads()) raised_limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

std::size_t current_threads() {
  return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

std::size_t current_thread_index() {
  return static_cast<std::size_t>(tbb::this_task_arena::current_thread_index());
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  tbb::this_task_arena::isolate([&] { parallel_jobs(count, task); });
}

void parallel_jobs(std::size_t count, const std::function<void(std::size_t)>& job) {
  if (count == 1) return job(0);
  tbb::parallel_for(std::size_t{0}, count, job, tbb::simple_partitioner());
}

}  // namespace gridfront::detail
