#pragma once

#include <span>
#include <vector>

#include "gridfront/framework/capabilities/local_search.hpp"
#include "gridfront/problems/dispatch/objectives.hpp"

namespace gridfront::detail::problems::dispatch {

/// Enough to price every step of every store, and to go through them a few times.
[[nodiscard]] std::size_t min_local_search_evaluations_for(const Fleet& fleet);

/// Improves a feasible schedule, in hourly genes, by shifting stored energy from one step to another. Pricing as many
/// steps as the horizon has counts as an evaluation, and two are kept for making the schedule and for scoring it.
void polish_schedule(const Plant& plant, const Fleet& fleet, const std::vector<Goal>& goals,
                     const LocalSearchRequest& polish, const Scores& before, std::span<double> schedule_kw);

}  // namespace gridfront::detail::problems::dispatch
