#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace gridfront {

/// The processes that mpirun started together, or else this one alone. This is the only code that sees MPI. Any thread
/// may use it, but only one at a time.
class Ranks {
 public:
  struct Message {
    std::size_t from = 0;
    std::string text;
  };

  /// Whether mpirun started this process, with others.
  [[nodiscard]] static bool are_several();

  /// Throws InputError under mpirun if the program was built without MPI.
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  [[nodiscard]] std::size_t own() const { return own_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t on_this_machine() const { return on_this_machine_; }

  static void send(std::size_t to, const std::string& text);
  /// Sleeps until there is one.
  [[nodiscard]] static Message receive();

 private:
  std::size_t own_ = 0;
  std::size_t count_ = 1;
  std::size_t on_this_machine_ = 1;
};

}  // namespace gridfront
