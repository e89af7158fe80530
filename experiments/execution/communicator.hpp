// The message passing that Cluster (cluster.hpp) needs to spread a study over several processes.
#pragma once

#include <cstddef>
#include <string>

namespace gridfront::detail::experiments {

/// Passes text messages between the processes of a cluster, which are numbered by their rank from 0. The gridfront
/// program implements this interface with MPI, so that the library need not link to MPI. Any thread may use a
/// Communicator, but only one at a time.
class Communicator {
 public:
  struct Received {
    std::size_t from = 0;  ///< The sender's rank.
    std::string text;
  };

  virtual ~Communicator() = default;

  /// This process's rank.
  [[nodiscard]] virtual std::size_t rank() const = 0;
  /// The number of processes.
  [[nodiscard]] virtual std::size_t size() const = 0;

  virtual void send(std::size_t to, const std::string& text) = 0;
  /// Waits for the next message from any rank.
  [[nodiscard]] virtual Received receive() = 0;
};

}  // namespace gridfront::detail::experiments
