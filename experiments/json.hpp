#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace gridfront::detail::experiments {

using Json = nlohmann::ordered_json;

/// Indented, with a line feed at the end. Bytes that are not UTF-8, as a path may have, are replaced.
[[nodiscard]] std::string json_text(const Json& json);

/// Each throws a std::exception on what is malformed, or nests so deeply that the library's recursion could crash.
[[nodiscard]] Json parse_json(std::string_view text);
[[nodiscard]] Json parse_cbor(std::string_view bytes);

}  // namespace gridfront::detail::experiments
