// The HTML writer behind report.html. report.cpp decides what goes on the page.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// Builds the report's HTML page from top to bottom. The page embeds its figures, needs no other file and runs no
/// script. All text is escaped, so a user's names cannot inject markup.
class Page {
 public:
  explicit Page(std::string_view title);

  /// `level` is the HTML heading level, so 2 gives <h2>.
  void add_heading(std::string_view text, int level = 2);
  /// Adds nothing if the text is empty.
  void add_paragraph(std::string_view text);
  /// Adds paragraphs in a highlighted box.
  void add_conclusions(const std::vector<std::string>& paragraphs);
  /// Adds the sentence `lead` and a bulleted list, which is cut short if it is long. Adds nothing if there are no
  /// items. `is_warning` puts both in a box with a warning colour.
  void add_list(const std::vector<std::string>& items, std::string_view lead, bool is_warning);
  /// Adds nothing if the table has only its header row.
  void add_table(const TextTable& table);
  /// Embeds the SVG image, and links to the figure's files, whose paths are `stem` plus an extension.
  void add_figure(std::string_view svg, std::string_view caption, const std::string& stem);
  /// Adds a paragraph of links to the files, whose paths are relative to the page.
  void add_links(const std::vector<std::string>& files);

  [[nodiscard]] std::string html() const { return html_ + "</main>\n</body>\n</html>\n"; }

 private:
  std::string html_;
  std::size_t figures_ = 0;  ///< The number of figures so far, for numbering their captions.
};

}  // namespace gridfront::detail::experiments
