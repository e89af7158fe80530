#include "gridfront/algorithms/glpk/session.hpp"

#include <algorithm>
#include <climits>
#include <cstring>

#include <glpk.h>

#include "gridfront/framework/text.hpp"

namespace gridfront::detail::glpk {

Session::Outcome Session::run(const std::function<void()>& work) {
  struct Cleaner {
    ~Cleaner() { glp_free_env(); }
  } const cleaner;

  outcome_ = Outcome::finished;
  error_.front() = '\0';
  if (setjmp(exit_) == 0) {
    glp_term_hook(on_output, this);
    glp_error_hook(on_error, this);
    work();
  }
  return outcome_;
}

void Session::exit_if_stopped() {
  if (!limits_.should_stop()) return;
  outcome_ = Outcome::out_of_time;
  std::longjmp(exit_, 1);
}

int Session::milliseconds_left() const {
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(limits_.deadline - std::chrono::steady_clock::now());
  return static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT_MAX));
}

std::string Session::error() const {
  return std::string(trim(error_.data()));
}

int Session::on_output(void* session, const char* text) {
  auto& self = *static_cast<Session*>(session);
  if (glp_at_error() == 0) {
    self.exit_if_stopped();
  } else if (self.error_.front() == '\0') {  // The first line says what, and the second only where.
    std::strncpy(self.error_.data(), text, self.error_.size() - 1);
  }
  return 1;
}

void Session::on_error(void* session) {
  auto& self = *static_cast<Session*>(session);
  self.outcome_ = Outcome::error;
  std::longjmp(self.exit_, 1);
}

}  // namespace gridfront::detail::glpk
