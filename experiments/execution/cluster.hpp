#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "gridfront/experiments/execution/communicator.hpp"
#include "gridfront/experiments/execution/work.hpp"

namespace gridfront::detail::experiments {

/// Spreads a study over several processes, in the manager-worker pattern. Rank 0 leads: it owns the result folder and
/// hands out a task whenever another rank asks for one. It does tasks too. Every rank stores its own runs, so all must
/// see the same folder.
class Cluster {
 public:
  /// The communicator must outlive it.
  explicit Cluster(Communicator& communicator) : communicator_(communicator) {}
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  /// If this rank failed before the work began, this tells the others, which would otherwise wait for it.
  ~Cluster();

  [[nodiscard]] bool leads() const { return communicator_.rank() == 0; }
  [[nodiscard]] std::size_t size() const { return communicator_.size(); }

  /// For rank 0. It returns when every rank has ended. An error on any rank closes the queue, and is thrown here.
  void lead(const Work& work, TaskQueue& queue);

  /// For the other ranks. It does the tasks that rank 0 hands out, and reports any error there. `load_registry` is
  /// called only once rank 0 has found the study valid.
  void follow(const std::function<Registry()>& load_registry, double checkpoint_s, const std::stop_source& stop,
              const std::function<void(const std::string&)>& on_notice);

 private:
  Communicator& communicator_;
  bool has_started_ = false;
};

}  // namespace gridfront::detail::experiments
