#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/experiments/study/sweep.hpp"

namespace gridfront {

/// A study as its file and the command line give it. Its cases are built one at a time, as there may be thousands.
class Source {
 public:
  /// Reads the file, applies each "KEY=VALUE" in turn and loads the plugins that it lists. Throws InputError.
  Source(const std::filesystem::path& file, const std::vector<std::string>& overrides, Registry registry);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Sweep& sweep() const { return sweep_; }
  /// On the file itself.
  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }
  /// With its plugins.
  [[nodiscard]] const Registry& registry() const { return registry_; }

  /// Throws InputError if a case's keys are amiss or there are too many runs. It reads no data, and so is quick.
  void check_keys() const;
  [[nodiscard]] Config checked_config(std::size_t index) const;
  /// An InputError names the case, if there are several.
  [[nodiscard]] Case build(std::size_t index) const;
  /// As if there were no `sweep` and no `cases`.
  [[nodiscard]] Case build_unswept() const { return make_case(root_, inputs(), registry_, option_); }
  /// Makes the cases keep their Inputs::exhibits().
  void keep_exhibits() { keeps_exhibits_ = true; }

 private:
  template <class Make>
  auto in_case(std::size_t index, const Make& make) const;

  [[nodiscard]] Inputs inputs() const;

  std::vector<std::string> notices_;
  bool keeps_exhibits_ = false;
  std::filesystem::path folder_;
  Config root_;
  Sweep sweep_;
  Registry registry_;
  Option option_;
  std::string name_;
};

}  // namespace gridfront
