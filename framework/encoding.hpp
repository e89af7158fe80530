#pragma once

#include <string>
#include <string_view>

namespace gridfront {

/// A text file's content as UTF-8, with line feeds for line ends and no byte-order mark. UTF-16 is known by its mark or
/// its zero bytes, and whatever else is not UTF-8 is taken as Windows-1252. Throws InputError, naming `file`, on binary
/// content.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);

[[nodiscard]] bool is_utf8(std::string_view bytes);

}  // namespace gridfront
