#pragma once

#include <cstddef>
#include <string>

#include "gridfront/experiments/execution/communicator.hpp"

namespace gridfront::detail::experiments::cli {

/// The processes that mpirun started together, or else this process alone. This is the only code that uses MPI.
class MpiCommunicator final : public Communicator {
 public:
  /// Throws InputError under mpirun if the program was built without MPI.
  MpiCommunicator();
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;
  ~MpiCommunicator() override;

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return size_; }
  void send(std::size_t to, const std::string& text) override;
  [[nodiscard]] Received receive() override;

  /// This process's share of its machine's cores.
  [[nodiscard]] std::size_t default_threads() const;

 private:
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
  std::size_t ranks_on_this_machine_ = 1;
};

}  // namespace gridfront::detail::experiments::cli
