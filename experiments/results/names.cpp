#include "gridfront/experiments/results/names.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/framework/files.hpp"

namespace gridfront {

std::string slug(std::string_view name) {
  constexpr std::size_t longest = 64;
  std::string plain;
  for (const char letter : name.substr(0, longest)) {
    const bool is_alphanumeric =
        (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    plain += is_alphanumeric || (letter == '-' && !plain.empty()) ? letter : '_';
  }
  return plain == name && !name.empty() ? plain : fmt::format("{}+{}", plain, content_hash(name).substr(0, 12));
}

std::string default_folder(std::string_view study_name) {
  constexpr std::size_t longest = 200;
  const auto is_unsafe = [](char letter) { return letter == '/' || static_cast<unsigned char>(letter) < ' '; };
  const bool is_safe = !study_name.empty() && study_name.size() <= longest && !study_name.starts_with('.') &&
                       std::ranges::none_of(study_name, is_unsafe);
  return fmt::format("results/{}", is_safe ? std::string(study_name) : slug(study_name));
}

std::string run_id(std::string_view case_name, std::string_view algorithm, std::uint64_t seed) {
  return fmt::format("{}.{}.s{}", slug(case_name), slug(algorithm), seed);
}

std::string exact_run_id(std::string_view case_name) {
  return slug(case_name) + ".exact";
}

std::string solution_id(std::string_view run, std::size_t index) {
  return fmt::format("{}.{}", run, index + 1);
}

std::string variables_file(std::string_view run) {
  return fmt::format("{}/{}.csv", variables_folder, run);
}

bool is_variables_file(std::string_view name) {
  if (std::ranges::count(name, '.') == 2 && name.ends_with(".exact.csv")) return true;
  const std::size_t seed = name.rfind(".s");
  return std::ranges::count(name, '.') == 3 && seed != std::string_view::npos &&
         name.substr(std::min(name.find_first_not_of("0123456789", seed + 2), name.size())) == ".csv";
}

std::string frozen_file(std::string_view hash) {
  return fmt::format("{}/{}.csv", inputs_folder, slug(hash));  // A manifest from elsewhere cannot point outside.
}

}  // namespace gridfront
