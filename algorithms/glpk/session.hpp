// Makes the GLPK solver library safe to call from a long-running program with several threads.
#pragma once

#include <array>
#include <csetjmp>
#include <functional>
#include <string>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail::glpk {

/// Runs GLPK calls on the current thread, and keeps GLPK from printing and from aborting the process. Everything that
/// GLPK has allocated on that thread is freed when run() returns, so the thread must be the plugin's own.
class Session {
 public:
  /// `out_of_time` covers both a passed deadline and a requested stop.
  enum class Outcome { finished, out_of_time, error };

  explicit Session(const SolveLimits& limits) : limits_(limits) {}

  /// Calls `work`, which uses GLPK. GLPK aborts after an error unless its error hook jumps away, so `work` may be left
  /// by longjmp, which skips destructors. Therefore no local object with a destructor may be alive in `work`, or in
  /// what it calls, during a call to GLPK or to exit_if_stopped().
  [[nodiscard]] Outcome run(const std::function<void()>& work);

  /// Leaves `work` by longjmp if the deadline has passed or a stop was requested. `work` should call this in long
  /// loops. It is also called whenever GLPK prints, which is how the interior point method is stopped: that method has
  /// no time limit, but prints in every iteration.
  void exit_if_stopped();

  /// The time until the deadline, in the form that GLPK's own time limits take.
  [[nodiscard]] int milliseconds_left() const;
  /// GLPK's message, after run() has returned Outcome::error.
  [[nodiscard]] std::string error() const;

 private:
  /// The size in bytes of the buffer for one line of GLPK's output. The buffer is fixed, since GLPK's hooks must not
  /// throw.
  static constexpr std::size_t error_capacity = 256;

  /// GLPK's terminal hook and error hook. `session` points to this object.
  static int on_output(void* session, const char* text);
  static void on_error(void* session);

  const SolveLimits& limits_;
  std::jmp_buf exit_{};  ///< The point in run() to which longjmp returns.
  std::array<char, error_capacity> error_{};
  Outcome outcome_ = Outcome::finished;
};

}  // namespace gridfront::detail::glpk
