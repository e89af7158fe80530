#include "gridfront/framework/inputs.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/framework/encoding.hpp"
#include "gridfront/framework/files.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront {
namespace {

constexpr std::size_t max_data_bytes = 256 * mebibyte;

std::vector<std::string> neighbours_of(const std::filesystem::path& path) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path.parent_path() / ".", ignored)) {
    names.push_back(entry.path().filename().string());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace

InputFile read_input_file(const std::filesystem::path& path) {
  const std::string bytes = read_file(path, max_data_bytes);
  return {path.string(), content_hash(bytes), decode_text(bytes, path.string())};
}

const std::vector<double>& Inputs::freeze(const std::string& key, const std::function<std::vector<double>()>& produce) {
  if (const auto known = frozen_.find(key); known != frozen_.end()) return known->second;
  if (replays_) throw InputError(fmt::format("the stored inputs lack {}", key));
  return frozen_.emplace(key, produce()).first->second;
}

const InputFile& Inputs::file(const Config& path) {
  if (const auto known = files_.find(path.text); known != files_.end()) return known->second;
  const std::filesystem::path full = folder_ / path.text;
  std::error_code error;
  if (!std::filesystem::exists(full, error) && !error) {
    path.fail(fmt::format("is {}, but there is no file {}{}; paths start from the configuration's folder", path.shown(),
                          full.string(), did_you_mean(full.filename().string(), neighbours_of(full))));
  }
  return files_.emplace(path.text, read_input_file(full)).first->second;
}

void Inputs::notice(std::string message) {
  if (std::ranges::find(notices_, message) == notices_.end()) notices_.push_back(std::move(message));
}

}  // namespace gridfront
