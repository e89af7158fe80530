#pragma once

#include <filesystem>
#include <vector>

#include "gridfront/experiments/results/manifest.hpp"

namespace gridfront {

/// Fills a result folder: the manifest and inputs first, then the baseline, each run's variables as it ends, and the
/// tables last. A study's runs and its baseline may be written at different times, and neither disturbs the other.
class ResultWriter {
 public:
  enum class Scope { runs, baseline_alone };

  /// Throws InputError rather than touch files that are not a study's, or another study's unless told to `overwrite`.
  ResultWriter(std::filesystem::path folder, const Study& study, Scope scope, bool overwrite);

  void write_baseline(const BaselinePlan& plan, const Baseline& baseline) const;

  /// May be called for several runs at once.
  void write_variables(const RunResult& run, const Population& front) const;

  void write_tables(const std::vector<RunResult>& runs, const Assessment& assessment) const;

 private:
  /// Whether it holds this study already.
  [[nodiscard]] bool claim_folder(bool overwrite) const;

  std::filesystem::path folder_;
  const Study& study_;
  FrozenHashes frozen_;
};

}  // namespace gridfront
