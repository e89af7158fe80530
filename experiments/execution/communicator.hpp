#pragma once

#include <cstddef>
#include <string>

namespace gridfront::detail::experiments {

/// Passes text messages between the processes of a cluster, which are numbered by their rank from 0. The command
/// implements it with MPI, so the library need not link that. Any thread may use it, but only one at a time.
class Communicator {
 public:
  struct Received {
    std::size_t from = 0;
    std::string text;
  };

  virtual ~Communicator() = default;

  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;

  virtual void send(std::size_t to, const std::string& text) = 0;
  /// Waits for the next message from any rank.
  [[nodiscard]] virtual Received receive() = 0;
};

}  // namespace gridfront::detail::experiments
