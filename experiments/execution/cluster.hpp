// Runs one study on several processes, such as those that mpirun starts. The processes are numbered by their rank from
// 0. A task is one run (an algorithm with one seed) or one exact solve; see task_queue.hpp.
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
  /// If neither lead() nor follow() was called, for example after an error, this tells the other ranks, which would
  /// otherwise wait for this one.
  ~Cluster();

  [[nodiscard]] bool leads() const { return communicator_.rank() == 0; }
  [[nodiscard]] std::size_t size() const { return communicator_.size(); }

  /// For rank 0. Hands out the tasks of `queue` to the other ranks, while it does `work` itself, whose `next` must draw
  /// from the same queue. Returns when every rank has ended. An error on any rank closes the queue, and is thrown here.
  void lead(const Work& work, TaskQueue& queue);

  /// For the other ranks. Does the tasks that rank 0 hands out, and reports any error to rank 0. `load_registry` loads
  /// the study's algorithm and problem types, and is called only once rank 0 has found the study valid. `checkpoint_s`
  /// is the time between two checkpoints of a run, `stop` ends the work early, and `on_notice` receives notes for the
  /// user.
  void follow(const std::function<Registry()>& load_registry, double checkpoint_s, const std::stop_source& stop,
              const std::function<void(const std::string&)>& on_notice);

 private:
  Communicator& communicator_;
  bool has_started_ = false;  ///< Whether lead() or follow() has exchanged the opening message.
};

}  // namespace gridfront::detail::experiments
