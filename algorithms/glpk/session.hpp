#pragma once

#include <array>
#include <csetjmp>
#include <functional>
#include <string>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail::glpk {

/// One use of GLPK on the calling thread, which keeps it from printing and from ending the process. All that GLPK
/// allocates is freed when the session ends.
class Session {
 public:
  enum class End { finished, out_of_time, error };

  explicit Session(const SolveLimits& limits) : limits_(limits) {}

  /// GLPK aborts after an error unless its hook jumps away, so `work` may be left by longjmp. While it is inside GLPK,
  /// neither it nor what it calls may have a local object with a destructor.
  [[nodiscard]] End run(const std::function<void()>& work);

  /// For `work` to call in long loops of its own. GLPK's interior point method takes no time limit, but prints in each
  /// iteration, and that comes here too.
  void leave_if_late();

  /// For GLPK's own time limits.
  [[nodiscard]] int milliseconds_left() const;
  /// What GLPK said of its error.
  [[nodiscard]] std::string error() const;

 private:
  static int on_output(void* session, const char* text);
  static void on_error(void* session);

  const SolveLimits& limits_;
  std::jmp_buf exit_{};
  std::array<char, 256> error_{};
  End end_ = End::finished;
};

}  // namespace gridfront::detail::glpk
