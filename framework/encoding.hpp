#pragma once

#include <string>
#include <string_view>

namespace gridfront::detail {

struct DecodedText {
  std::string text;      ///< UTF-8, with line feeds for line ends and no byte-order mark.
  std::string encoding;  ///< "UTF-8", "UTF-16" or "Windows-1252".
};

/// UTF-16 is known by its mark or its zero bytes, and any other byte that is not UTF-8 is taken as Windows-1252. Throws
/// InputError, naming `file`, on binary content.
[[nodiscard]] DecodedText decode_text(std::string bytes, const std::string& file);

[[nodiscard]] bool is_utf8(std::string_view bytes);

}  // namespace gridfront::detail
