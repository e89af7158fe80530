// Detects the character encoding of a user's text file, and converts the text to UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace gridfront::detail {

struct DecodedText {
  std::string text;      ///< UTF-8, with line feeds for line ends and no byte-order mark.
  std::string encoding;  ///< The encoding that was found: "UTF-8", "UTF-16" or "Windows-1252".
};

/// UTF-16 is recognised by its byte-order mark or by zero bytes. Otherwise the text is UTF-8, and any byte that is not
/// valid there is read as Windows-1252. Throws InputError, naming `file`, if the content is binary.
[[nodiscard]] DecodedText decode_text(std::string bytes, const std::string& file);

[[nodiscard]] bool is_utf8(std::string_view bytes);

}  // namespace gridfront::detail
