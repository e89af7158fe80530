// Expands a study's keys `sweep` and `cases` into its list of cases, each of which is one problem configuration.
// `sweep` maps dotted configuration keys to lists of values to try. `cases` has named variants, each of which sets some
// keys. The cases are the Cartesian product of the variants and all the lists.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::experiments {

/// Limits for one study. Each run (one algorithm with one seed on a case) has two files, and more than this would
/// strain a shared file system.
inline constexpr std::size_t max_runs = 100000;
inline constexpr std::size_t max_cases = 10000;

/// These two declare the keys `sweep` and `cases`, for validation and the schema.
[[nodiscard]] Option sweep_option();
[[nodiscard]] Option cases_option();

/// A case's name, and the values that set it apart from the other cases.
struct CaseLabel {
  std::string name = "base";            ///< Such as "daily+capacity_kwh=2000". It stays the same if the study grows.
  std::string variant = {};             ///< The name of its entry in `cases`, if the study has that key.
  std::vector<std::string> swept = {};  ///< A value for each swept key, as text.
};

/// Shortens each dotted key to the fewest last parts that tell it from the others, such as "capacity_kwh".
[[nodiscard]] std::vector<std::string> short_keys(const std::vector<std::string>& keys);

/// The cases of a study: each named variant under `cases` with each combination of the values under `sweep`. In their
/// order, the last swept key changes fastest.
class Sweep {
 public:
  /// Takes the keys `sweep` and `cases` out of `root`, a configuration that has not been validated yet. Throws
  /// InputError if they are wrong or give too many cases.
  explicit Sweep(Config& root);

  /// Whether there is neither a swept key nor a variant. The study then has one case, "base".
  [[nodiscard]] bool is_empty() const { return axes_.empty() && variants_.empty(); }
  /// The number of cases.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The swept keys.
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

  [[nodiscard]] CaseLabel label(std::size_t index) const;
  /// The keys that the case `index` sets: its variant's, and the swept ones.
  [[nodiscard]] std::vector<std::string> keys_of(std::size_t index) const;
  /// Returns `root` with the values of the case `index` set: first its variant's, and then the swept ones. `option` is
  /// the declaration of the study's keys.
  [[nodiscard]] Config apply(Config root, const Option& option, std::size_t index) const;

 private:
  /// Adds a swept key for each list or range in `map`, descending into nested maps. `prefix` is the dotted path so far.
  void add_axes(const Config& map, const std::string& prefix);
  void add_variant(const Config& variant);
  /// Splits a case's index, as a mixed-radix number, into an index into each swept key's values, followed by the
  /// variant's index.
  [[nodiscard]] std::vector<std::size_t> digits_of(std::size_t index) const;

  std::vector<std::string> keys_;
  std::vector<std::vector<Config>> axes_;  ///< For each of `keys_`, its values.
  std::vector<Config> variants_;
  std::size_t size_ = 1;
};

/// Whether the dotted `key` equals `outer` or is nested in it, as "a.b" is in "a".
[[nodiscard]] bool lies_within(std::string_view key, std::string_view outer);

inline constexpr std::string_view validation_key = "validation";

/// Does set_key() on a study, whose keys `study` declares. The keys of `validation` are dotted themselves, so
/// "validation.problem.load" adds the one entry "problem.load" there, and not a map that would replace the problem.
void set_study_key(Config& root, std::string_view key, Config value, const Option& study);

}  // namespace gridfront::detail::experiments
