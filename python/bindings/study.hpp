// A study as Python gives it, and the link through which Python follows and stops a call of the library.
#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/experiments/study/source.hpp"
#include "gridfront/gridfront.hpp"

namespace gridfront::detail::python {

/// Collects a call's progress and messages, which Python polls. The library's threads thus never wait for the GIL.
class Monitor {
 public:
  /// Sets the stop token and the callbacks. This object must outlive the call.
  void connect(StudyOptions& options);
  void connect(OptimizeOptions& options);

  void request_stop() const { stop_.request_stop(); }
  [[nodiscard]] Progress progress() const;
  [[nodiscard]] std::vector<Message> take_messages();

 private:
  void set_progress(const Progress& progress);

  std::stop_source stop_;
  mutable std::mutex mutex_;
  Progress progress_;
  std::vector<Message> messages_;
};

struct StudyInput {
  std::filesystem::path path;       ///< The study's file. With `text`, the folder where relative paths start.
  std::optional<std::string> text;  ///< The study as JSON.
  std::vector<std::string> overrides = {};
  /// By dotted key. The text or an override reads each as the file "array KEY".
  std::vector<std::pair<std::string, SeriesArray>> arrays = {};

  [[nodiscard]] std::filesystem::path folder() const { return text ? path : path.parent_path(); }
  [[nodiscard]] experiments::StudySource load(const Registry& registry) const;
};

}  // namespace gridfront::detail::python
