// The files of a folder's state/: CBOR, then a hash of it. Numbers keep every bit.
#pragma once

#include <filesystem>
#include <string>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront {

/// Of results and checkpoints alike.
inline constexpr int record_format_version = 1;
inline constexpr std::size_t most_stored_bytes = 65536 * mebibyte;

/// A baseline with the settings that gave it. Its points' variables are stored apart, like a run's.
struct StoredBaseline {
  BaselinePlan plan;
  Baseline baseline;
};

[[nodiscard]] std::string to_record(const RunResult& run);
[[nodiscard]] std::string to_record(const Checkpoint& checkpoint);
[[nodiscard]] std::string to_record(const StoredBaseline& stored);

/// Each throws InputError if the file is damaged, of a newer format, or for another number of objectives.
[[nodiscard]] RunResult read_run(const std::filesystem::path& file, std::size_t objectives);
[[nodiscard]] Checkpoint read_checkpoint(const std::filesystem::path& file, std::size_t objectives);
[[nodiscard]] StoredBaseline read_stored_baseline(const std::filesystem::path& file, std::size_t objectives);

}  // namespace gridfront
