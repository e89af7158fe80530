#include "gridfront/framework/encoding.hpp"

#include <optional>

#include <iconv.h>

#include "gridfront/framework/errors.hpp"

namespace gridfront {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string source(bytes);
  std::string converted(3 * bytes.size(), '\0');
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

std::optional<std::string> to_utf8(std::string_view bytes) {
  const bool wide = bytes.size() >= 2;
  if (bytes.starts_with("\xFF\xFE") || (wide && bytes[1] == '\0')) return convert(bytes, "UTF-16LE");
  if (bytes.starts_with("\xFE\xFF") || (wide && bytes[0] == '\0')) return convert(bytes, "UTF-16BE");
  return is_utf8(bytes) ? std::string(bytes) : convert(bytes, "WINDOWS-1252");
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return convert(bytes, "UTF-8", "UTF-16LE").has_value();
}

std::string decode_text(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04"sv) || bytes.starts_with("\xD0\xCF\x11\xE0"sv)) {
    throw InputError({file}, "this is a spreadsheet or an archive, not text; save or unpack it as CSV");
  }
  const std::optional<std::string> decoded = to_utf8(bytes);
  if (!decoded || decoded->find('\0') != std::string::npos) {
    throw InputError({file}, "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
  }

  std::string_view rest = *decoded;
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (rest.starts_with(byte_order_mark)) rest.remove_prefix(byte_order_mark.size());
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest[i] == '\r' && i + 1 < rest.size() && rest[i + 1] == '\n') continue;
    text += rest[i] == '\r' ? '\n' : rest[i];
  }
  return text;
}

}  // namespace gridfront
