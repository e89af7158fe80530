#pragma once

#include <vector>

#include "gridfront/framework/exact/campaign.hpp"

namespace gridfront::detail {

/// Chooses a front's points from what a campaign has found: the best for each objective, and between them those that
/// no other covers.
class Selection {
 public:
  struct Entry {
    IncumbentPtr incumbent;
    ExactPoint::Status unless_optimal = ExactPoint::Status::feasible;
    std::size_t optimised = 0;  ///< The objective that weighed most.
  };

  Selection(const ExactTask& task, const Campaign& campaign);

  /// With two objectives, halves the widest gaps of the front until it has `count` points, or they cannot be halved.
  void fill(std::size_t count);

  [[nodiscard]] const std::vector<Cut>& cuts() const { return cuts_; }
  /// One an objective. Their incumbents are all null if nothing feasible was found.
  [[nodiscard]] const std::vector<Entry>& ends() const { return ends_; }
  /// In the order of their costs.
  [[nodiscard]] const std::vector<Entry>& between() const { return between_; }

 private:
  [[nodiscard]] ExactPoint::Status status_of(std::size_t solve) const;
  [[nodiscard]] IncumbentPtr best_for(const Costs& weights) const;
  [[nodiscard]] Costs scaled_distance(const Incumbent& from, const Incumbent& to) const;
  bool offer(const Entry& entry);
  void halve(const Incumbent& from, const Incumbent& to);

  const ExactTask& task_;
  const Campaign& campaign_;
  std::vector<Cut> cuts_;
  std::vector<Entry> ends_;
  std::vector<Entry> between_;
};

}  // namespace gridfront::detail
