// The configuration key `encoding`, which several problems share. It chooses what the genes (decision variables) are:
// the few parameters of an operating rule (`policy`), or explicit decisions for every time step (`hourly`).
#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Declares `encoding`. `hourly_genes` completes the help text by describing the problem's hourly encoding.
[[nodiscard]] inline Option encoding_option(const std::string& hourly_genes) {
  return Option::choice("encoding", "A rule with a few genes, or " + hourly_genes, {"policy", "hourly"})
      .or_default("policy");
}

[[nodiscard]] inline bool wants_hourly_genes(const Config& problem) {
  return problem["encoding"].text == "hourly";
}

}  // namespace gridfront::detail::problems
