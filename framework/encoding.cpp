#include "gridfront/framework/encoding.hpp"

#include <array>
#include <cstdint>
#include <optional>

#include <iconv.h>

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string source, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string converted(source.size() * 3 / 2 + 3, '\0');
  char* in = source.data();
  char* out = converted.data();
  std::size_t in_left = source.size();
  std::size_t out_left = converted.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  converted.resize(converted.size() - out_left);
  return converted;
}

/// The length of the UTF-8 character that the bytes start with, or 0 if they do not start with a valid one.
std::size_t character_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : 2 + static_cast<std::size_t>(lead >= 0xE0);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) return 0;
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if (!continues_character(byte)) return 0;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> least = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code < 0xE000;
  return code >= least[length] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

/// Reads each byte that is not valid UTF-8 as Windows-1252. It works byte by byte,
/// since a file that was edited on two systems may hold both encodings.
std::string convert_invalid_bytes(std::string_view bytes) {
  std::array<std::string, 256> converted;
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = character_length(bytes);
    std::string& replacement = converted[static_cast<unsigned char>(bytes.front())];
    if (length == 0 && replacement.empty()) replacement = to_utf8({bytes.front()}, "WINDOWS-1252").value_or("\uFFFD");
    text += length > 0 ? bytes.substr(0, length) : replacement;
    bytes.remove_prefix(length > 0 ? length : 1);
  }
  return text;
}

const char* utf16_variant(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  return bytes.starts_with("\xFE\xFF") || bytes[0] == '\0' ? "UTF-16BE" : nullptr;
}

void tidy_line_ends(std::string& text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // Files that were joined have a mark at the start of each part.
    if (text[i] == byte_order_mark.front() && (kept == 0 || text[kept - 1] == '\n') &&
        text.compare(i, byte_order_mark.size(), byte_order_mark) == 0) {
      i += byte_order_mark.size() - 1;
    } else if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n' && text.compare(i + 1, 2, "\r\n") != 0) {  // Python on Windows can double the CR.
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t length = character_length(bytes);
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

DecodedText decode_text(std::string bytes, const std::string& file) {
  for (const std::string_view magic : {"PK\x03\x04"sv, "\xD0\xCF\x11\xE0"sv, "\x1F\x8B"sv}) {
    if (bytes.starts_with(magic))
      throw InputError({file}, "this is a spreadsheet or an archive, not text; save or unpack it as CSV");
  }
  std::optional<std::string> text;
  std::string encoding = "UTF-8";
  if (const char* wide = utf16_variant(bytes)) {
    text = to_utf8(std::move(bytes), wide);
    encoding = "UTF-16";
  } else if (is_utf8(bytes)) {
    text = std::move(bytes);
  } else {
    text = convert_invalid_bytes(bytes);
    encoding = "Windows-1252";
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({file}, "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
  }
  tidy_line_ends(*text);
  return {std::move(*text), std::move(encoding)};
}

}  // namespace gridfront::detail
