#pragma once

#include <cstddef>
#include <functional>

namespace gridfront::detail {

/// The cores that this process may use.
[[nodiscard]] std::size_t available_threads();

/// Calls `work`, and lets the parallel loops within it use `threads` threads in all.
void with_threads(std::size_t threads, const std::function<void()>& work);

/// The threads that a parallel loop started here could use.
[[nodiscard]] std::size_t current_threads();

/// Which of those this is, within a parallel loop.
[[nodiscard]] std::size_t current_thread_index();

/// Calls `task` with each of 0 to count - 1, as threads come free. Loops may nest: a thread that waits for an inner
/// loop helps only with that loop, so one run is never held up beneath another.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same for the outermost loop. A thread that has no more to do there helps with the loops within the others.
void parallel_jobs(std::size_t count, const std::function<void(std::size_t)>& job);

}  // namespace gridfront::detail
