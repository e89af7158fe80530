#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Declares `encoding`, given what the problem's hourly genes are.
[[nodiscard]] inline Option encoding_option(const std::string& hourly_genes) {
  return Option::choice("encoding", "A rule with a few genes, or " + hourly_genes, {"policy", "hourly"})
      .or_default("policy");
}

[[nodiscard]] inline bool wants_hourly_genes(const Config& problem) {
  return problem["encoding"].text == "hourly";
}

}  // namespace gridfront::detail::problems
