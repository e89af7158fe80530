#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>

#include "gridfront/experiments/results/store.hpp"
#include "gridfront/experiments/study/source.hpp"

namespace gridfront::detail::experiments {

/// A study that is checked and ready to be stored. The frozen files are made on demand, by the case's index, as all of
/// them together might not fit in memory.
struct ValidatedStudy {
  using TextByHash = std::map<std::string, std::string>;

  Manifest manifest;
  std::function<std::string(std::size_t)> config;
  std::function<TextByHash(std::size_t)> series;
};

enum class BaselineMode { as_configured, always };
/// Is shown a case while it is built. It may be empty.
using CaseVisitor = std::function<void(const Case&)>;

/// Builds every case, and throws the InputError of the first that has one. Empty if a stop is requested meanwhile. The
/// source must outlive the result.
[[nodiscard]] std::optional<ValidatedStudy> validate_study(const StudySource& source, BaselineMode mode,
                                                           const CaseVisitor& on_first_case,
                                                           const std::stop_token& stop_token = {});

/// The study of another folder, likewise.
[[nodiscard]] ValidatedStudy validate_study(const ResultStore& store);

}  // namespace gridfront::detail::experiments
