#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace gridfront::detail {

[[nodiscard]] constexpr bool is_digit(char letter) {
  return letter >= '0' && letter <= '9';
}

/// Whether a byte of UTF-8 is not the first of its character.
[[nodiscard]] constexpr bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] std::string_view trim(std::string_view text);

/// Lower-cases ASCII letters only, whatever the locale.
[[nodiscard]] std::string to_lower(std::string_view text);

/// With typographic and full-width signs, such as a no-break space or a raised 2, as their plain forms.
[[nodiscard]] std::string plain_text(std::string_view text);

/// The runs of letters and digits in plain_text(), in lower case.
[[nodiscard]] std::vector<std::string> words_of(std::string_view text);

/// Whether the word is one of `words`, which are set off by spaces.
[[nodiscard]] bool is_one_of(std::string_view word, std::string_view words);

/// Reads all of `text` as a decimal number with a point. "nan" and "inf" are numbers here; callers decide on them.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The user's text in quotes, fit for a one-line message: control characters escaped, and cut if very long.
[[nodiscard]] std::string quote(std::string_view text);

/// "a", "a or b", "a, b or c".
[[nodiscard]] std::string join_words(std::span<const std::string> words, std::string_view conjunction);

/// The words after `lead`, broken over as many lines as they need and lined up. Each line ends with a line feed.
[[nodiscard]] std::string wrap(std::string lead, std::string_view words, std::size_t line_width);

/// Where the word first stands among them; their count if nowhere.
[[nodiscard]] std::size_t index_of(std::span<const std::string> words, std::string_view word);

/// The known word that `typed` is most likely a slip for, if any is near enough.
[[nodiscard]] std::optional<std::string> closest_word(std::string_view typed, std::span<const std::string> known);

/// " (did you mean x?)", or nothing.
[[nodiscard]] std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace gridfront::detail
