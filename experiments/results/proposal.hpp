#pragma once

#include <functional>
#include <map>
#include <string>

#include "gridfront/experiments/results/store.hpp"
#include "gridfront/experiments/study/source.hpp"

namespace gridfront {

/// A study that is checked and ready to be stored. The frozen files are made on demand, by the case's index, as all of
/// them together might not fit in memory.
struct Proposal {
  using TextByHash = std::map<std::string, std::string>;

  Manifest manifest;
  std::function<std::string(std::size_t)> config;
  std::function<TextByHash(std::size_t)> series;
};

enum class BaselineWish { as_configured, always };
/// Is shown a case while it is built. It may be empty.
using CaseVisitor = std::function<void(const Case&)>;

/// Builds every case, and throws the first one's InputError. The source must outlive the result.
[[nodiscard]] Proposal propose(const Source& source, BaselineWish wish, const CaseVisitor& on_first_case);

/// The study of another folder, likewise.
[[nodiscard]] Proposal propose(const ResultStore& store);

}  // namespace gridfront
