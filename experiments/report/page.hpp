#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gridfront/experiments/report/text_tables.hpp"

namespace gridfront::detail::experiments {

/// One HTML page that needs no other file and runs no script. Whatever it is given stays text.
class Page {
 public:
  explicit Page(std::string_view title);

  void add_heading(std::string_view text, int level = 2);
  /// Empty ones are left out.
  void add_paragraph(std::string_view text);
  void add_answer(const std::vector<std::string>& paragraphs);
  void add_list(const std::vector<std::string>& items, std::string_view lead, bool is_warning);
  void add_table(const TextTable& table);
  /// With links to its files, which are named by `stem` and their ending.
  void add_figure(std::string_view svg, std::string_view caption, const std::string& stem);
  void add_links(const std::vector<std::string>& files);

  [[nodiscard]] std::string html() const { return html_ + "</main>\n</body>\n</html>\n"; }

 private:
  std::string html_;
  std::size_t figures_ = 0;
};

}  // namespace gridfront::detail::experiments
