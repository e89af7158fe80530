#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::experiments {

/// For one study. Each run has two files, and more than this would strain a shared file system.
inline constexpr std::size_t most_runs = 100000;
inline constexpr std::size_t most_cases = 10000;

[[nodiscard]] Option sweep_option();
[[nodiscard]] Option cases_option();

/// Where a case stands in its study.
struct CaseLabel {
  std::string name = "base";            ///< As in "daily+capacity_kwh=2000". Adding values or cases renames nothing.
  std::string variant = {};             ///< Its entry in `cases`, if there are any.
  std::vector<std::string> swept = {};  ///< A value for each swept key, as text.
};

/// For each dotted key, the fewest last parts that tell it from the others.
[[nodiscard]] std::vector<std::string> short_keys(const std::vector<std::string>& keys);

/// What `cases` and `sweep` stand for: each named case with each combination of values, the last key changing fastest.
class Sweep {
 public:
  /// Takes both keys out of an unchecked configuration. Throws InputError if they are amiss or give too many cases.
  explicit Sweep(Config& root);

  [[nodiscard]] bool is_empty() const { return axes_.empty() && variants_.empty(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

  [[nodiscard]] CaseLabel label(std::size_t index) const;
  /// The configuration with one case's values set.
  [[nodiscard]] Config apply(Config root, const Option& option, std::size_t index) const;

 private:
  void add_axes(const Config& map, const std::string& prefix);
  void add_variant(const Config& variant);
  /// An index into each axis, and last into the variants.
  [[nodiscard]] std::vector<std::size_t> digits_of(std::size_t index) const;

  std::vector<std::string> keys_;
  std::vector<std::vector<Config>> axes_;
  std::vector<Config> variants_;
  std::size_t size_ = 1;
};

/// Whether the one dotted key is the other or lies within it.
[[nodiscard]] bool lies_within(std::string_view key, std::string_view outer);

}  // namespace gridfront::detail::experiments
