#include "gridfront/framework/search/threads.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace gridfront {

std::size_t available_threads() {
  return static_cast<std::size_t>(tbb::info::default_concurrency());
}

void with_threads(std::size_t threads, const std::function<void()>& work) {
  // An arena alone would not get more threads than there are cores.
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism, threads);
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
  tbb::parallel_for(std::size_t{0}, count, job, tbb::simple_partitioner());
}

}  // namespace gridfront
