// Helpers for parsing text and for wording messages. None of them depends on the locale.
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

/// Whether a byte is a UTF-8 continuation byte, and so not the first of its character.
[[nodiscard]] constexpr bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

[[nodiscard]] std::string_view trim(std::string_view text);

/// Lower-cases ASCII letters only, whatever the locale.
[[nodiscard]] std::string to_lower(std::string_view text);

/// Replaces typographic and full-width characters by ASCII ones, such as a no-break space by a space and a superscript
/// 2 by 2.
[[nodiscard]] std::string plain_text(std::string_view text);

/// Splits the text into words of letters and digits, after plain_text() and in lower case.
[[nodiscard]] std::vector<std::string> words_of(std::string_view text);

/// Whether `word` is in the space-separated list `words`.
[[nodiscard]] bool is_one_of(std::string_view word, std::string_view words);

/// Parses the whole text as a number with a decimal point. "nan" and "inf" are accepted, so the caller must check for
/// them.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// Puts a user's text in quotes for a one-line message. Control characters are escaped, and long text is cut short.
[[nodiscard]] std::string quote(std::string_view text);

/// Joins words as in "a", "a or b" and "a, b or c".
[[nodiscard]] std::string join_words(std::span<const std::string> words, std::string_view conjunction);

/// Wraps `words` into lines of at most `line_width`. The first line starts with `lead`, and the others are indented to
/// match. Each line ends with a line feed.
[[nodiscard]] std::string wrap(std::string lead, std::string_view words, std::size_t line_width);

/// The index of the first element that equals `word`, or words.size() if there is none.
[[nodiscard]] std::size_t index_of(std::span<const std::string> words, std::string_view word);

/// The known word of which `typed` is most likely a misspelling, by edit distance. Empty if none is near enough.
[[nodiscard]] std::optional<std::string> closest_word(std::string_view typed, std::span<const std::string> known);

/// " (did you mean x?)" for the closest_word() x, or an empty string.
[[nodiscard]] std::string did_you_mean(std::string_view typed, std::span<const std::string> known);

}  // namespace gridfront::detail
