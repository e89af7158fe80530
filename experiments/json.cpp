#include "gridfront/experiments/json.hpp"

#include <stdexcept>

#include <nlohmann/json.hpp>

namespace gridfront::detail::experiments {
namespace {

/// Room for the deepest configuration within a manifest.
constexpr std::size_t max_json_depth = 80;

[[noreturn]] void refuse_depth() {
  throw std::invalid_argument("its values nest too deeply");
}

/// Walks the heads of CBOR's items, of the kinds that the library writes, and skips their content.
class CborWalk {
 public:
  explicit CborWalk(std::string_view bytes) : left_(bytes) {}

  void pass_item(std::size_t depth) {
    enum Major { bytes = 2, text, array, map, tag };
    if (depth > max_json_depth) refuse_depth();
    const auto head = static_cast<unsigned char>(take(1).front());
    const unsigned major = head >> 5U;
    const std::uint64_t count = argument(head & 31U);
    if (major == tag) throw std::invalid_argument("it has a tag");
    if (major == bytes || major == text) take(count);
    for (std::uint64_t i = 0; (major == array || major == map) && i < count; ++i) {
      pass_item(depth + 1);
      if (major == map) pass_item(depth + 1);
    }
  }

 private:
  std::string_view take(std::uint64_t count) {
    if (count > left_.size()) throw std::invalid_argument("it ends too soon");
    const std::string_view taken = left_.substr(0, count);
    left_.remove_prefix(count);
    return taken;
  }

  std::uint64_t argument(unsigned info) {
    if (info < 24) return info;
    if (info > 27) throw std::invalid_argument("it has an item without a length");
    std::uint64_t value = 0;
    for (const char byte : take(1U << (info - 24))) value = value << 8U | static_cast<unsigned char>(byte);
    return value;
  }

  std::string_view left_;
};

}  // namespace

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json parse_json(std::string_view text) {
  std::size_t depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') is_in_string = !is_in_string;
    if (is_in_string) {
      i += text[i] == '\\' ? 1 : 0;
    } else if (text[i] == '[' || text[i] == '{') {
      if (++depth > max_json_depth) refuse_depth();
    } else if ((text[i] == ']' || text[i] == '}') && depth > 0) {
      --depth;
    }
  }
  return Json::parse(text);
}

Json parse_cbor(std::string_view bytes) {
  CborWalk(bytes).pass_item(0);
  return Json::from_cbor(bytes);
}

}  // namespace gridfront::detail::experiments
