// The files of a folder's state/: CBOR, then a hash of it. Numbers keep every bit.
#pragma once

#include <filesystem>
#include <string>

#include "gridfront/experiments/json.hpp"
#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront::detail::experiments {

/// Of results and checkpoints alike.
inline constexpr int record_format_version = 1;
inline constexpr std::size_t most_stored_bytes = 65536 * mebibyte;

/// A baseline with the settings that gave it. Its points' variables are stored apart, like a run's.
struct StoredBaseline {
  BaselinePlan plan;
  Baseline baseline;
};

/// What ties a record to its place in the folder.
struct RecordLabel {
  std::string run;                  ///< Its id.
  std::string variables_hash = {};  ///< Of its file in variables/; a checkpoint has none.
};

[[nodiscard]] std::string to_record(const RecordLabel& label, const RunResult& run);
[[nodiscard]] std::string to_record(const RecordLabel& label, const Checkpoint& checkpoint);
[[nodiscard]] std::string to_record(const RecordLabel& label, const StoredBaseline& stored);

/// A record whose hash, format and run have been checked. Whatever is amiss is an InputError that names the file.
class RecordFile {
 public:
  RecordFile(std::filesystem::path file, const std::string& run);

  [[nodiscard]] std::string variables_hash() const;
  [[nodiscard]] RunResult run(std::size_t objectives) const;
  [[nodiscard]] Checkpoint checkpoint(const Problem& problem, std::size_t budget) const;
  [[nodiscard]] StoredBaseline baseline(std::size_t objectives) const;

 private:
  template <class Read>
  auto guarded(const Read& read) const;

  std::filesystem::path file_;
  std::shared_ptr<const Json> json_;
};

}  // namespace gridfront::detail::experiments
