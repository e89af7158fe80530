#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "gridfront/framework/config/config.hpp"
#include "gridfront/framework/table.hpp"

namespace gridfront {

struct InputFile {
  std::string path;  ///< As it was opened, for messages.
  std::string hash;
  std::string text;                ///< UTF-8.
  std::string encoding = "UTF-8";  ///< On disk.
};

/// Arrays of numbers, by the dotted key that they were made for.
using FrozenArrays = std::map<std::string, std::vector<double>>;

/// A problem's way to the world outside its configuration. Whatever it reads or generates goes through freeze(), so a
/// result folder can hold those numbers and build the very same problem later, without the files.
class Inputs {
 public:
  /// Reads files, with relative paths starting from `folder`.
  explicit Inputs(std::filesystem::path folder) : folder_(std::move(folder)) {}
  /// Replays what an earlier Inputs froze.
  explicit Inputs(FrozenArrays frozen) : frozen_(std::move(frozen)), replays_(true) {}

  /// The array frozen under `key`; `produce` is called only if there is none yet.
  const std::vector<double>& freeze(const std::string& key, const std::function<std::vector<double>()>& produce);

  /// The text file that the value names, read once.
  const InputFile& file(const Config& path);

  /// Tells the user of something that is no error but must not pass in silence.
  void notice(std::string message);

  /// The same for what is probably a mistake.
  void warn(const std::string& message);

  // The rest is the program's own, and may change.

  /// Makes file() return this text, held in memory, for a value that is its path.
  void add_file(const InputFile& file) { files_in_memory_[file.path] = &file; }

  /// Tables that show how the inputs came about, such as all scenarios before their reduction. They can be large, so
  /// `make` is called only after keep_diagnostic_tables().
  void add_diagnostic_table(const std::string& name, const std::function<Table()>& make);
  void keep_diagnostic_tables() { keeps_diagnostic_tables_ = true; }
  [[nodiscard]] const std::map<std::string, Table>& diagnostic_tables() const { return diagnostic_tables_; }

  [[nodiscard]] const FrozenArrays& frozen() const { return frozen_; }
  /// By the path as written in the configuration.
  [[nodiscard]] const std::map<std::string, InputFile>& files() const { return files_; }
  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }

  // Their names in release 1.0.
  void exhibit(const std::string& name, const std::function<Table()>& make) { add_diagnostic_table(name, make); }
  void keep_exhibits() { keep_diagnostic_tables(); }
  [[nodiscard]] const std::map<std::string, Table>& exhibits() const { return diagnostic_tables(); }

 private:
  std::filesystem::path folder_;
  FrozenArrays frozen_;
  bool replays_ = false;
  std::map<std::string, InputFile> files_;
  std::map<std::string, const InputFile*> files_in_memory_;
  std::vector<std::string> notices_;
  bool keeps_diagnostic_tables_ = false;
  std::map<std::string, Table> diagnostic_tables_;
};

}  // namespace gridfront
