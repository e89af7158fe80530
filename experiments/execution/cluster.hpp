#pragma once

#include <functional>
#include <string>

#include "gridfront/experiments/execution/ranks.hpp"
#include "gridfront/experiments/execution/work.hpp"

namespace gridfront {

/// Spreads a study over the ranks. The first owns the folder and hands out each task when a rank asks for one; it works
/// too. Every rank writes its own runs, so all must see the same folder.
class Cluster {
 public:
  Cluster() = default;
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  /// If this rank has failed before the work began, tells the others, which would wait for it.
  ~Cluster();

  [[nodiscard]] bool leads() const { return ranks_.own() == 0; }
  [[nodiscard]] std::size_t size() const { return ranks_.count(); }
  /// This rank's part of the machine's cores.
  [[nodiscard]] std::size_t fair_threads() const;

  /// Returns when every rank has ended. An error on any of them stops the handing out, and is thrown here.
  void lead(Work work, Agenda& agenda);

  /// Works on what the first rank hands out, and tells it of any error. `load_registry` is called once that rank has
  /// found the study sound.
  void follow(const std::function<Registry()>& load_registry, double checkpoint_s,
              const std::function<void(const std::string&)>& on_notice);

 private:
  Ranks ranks_;
  bool has_met_others_ = false;
};

}  // namespace gridfront
