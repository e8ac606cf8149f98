#include "app/ui/widgets/formula_view.h"

#include "app/ui/widgets/widgets.h"
#include "patchlab/io/text.h"
#include "patchlab/render/text/font.h"

namespace patchlab {
namespace {

// In text heights.
constexpr double formula_line = 1.45;
constexpr double formula_indent = 1;

struct Piece {
  std::string text;
  Vec2 offset;  // from the start of its word
  float size;
  Color color;
};

// What must stay on one line.
struct Word {
  std::vector<Piece> pieces;
  double width = 0;
  bool is_in_brackets = false;
};

std::vector<Word> words_of(std::span<const FormulaRun> runs, const Color& value_color) {
  using enum FormulaRun::Level;
  std::vector<Word> words(1);
  std::ptrdiff_t depth = 0;
  double index_start = 0;  // an index above and one below start at the same place
  const auto add = [&](const std::string& text, const FormulaRun& run) {
    Word& word = words.back();
    const double share = run.level == line ? 1 : index_height + 0.06;  // the panel's font is too coarse for less
    const Vec2 offset(run.level == line ? word.width : index_start, em(run.level == line    ? 0
                                                                       : run.level == below ? 0.4
                                                                                            : -0.17));
    const Color color = run.series     ? dark_theme().legible(dark_theme().nth(*run.series), text_contrast)
                        : run.is_value ? value_color
                                       : text_color;
    depth += std::count(text.begin(), text.end(), '(') - std::count(text.begin(), text.end(), ')');
    note_characters(text);
    word.pieces.push_back({text, offset, em(share), color});
    word.width = std::max(word.width, offset.x + share * ImGui::CalcTextSize(text.c_str()).x);
    if (run.level == line) index_start = word.width;
  };
  for (const FormulaRun& run : runs) {
    std::string rest = on_one_line(run.text);
    for (std::size_t space = 0; run.level == line && !run.is_value && (space = rest.find(' ')) != std::string::npos;) {
      if (space > 0) add(rest.substr(0, space), run);
      words.push_back({.is_in_brackets = depth > 0});
      index_start = 0;
      rest.erase(0, space + 1);
    }
    if (!rest.empty()) add(rest, run);
  }
  return words;
}

bool is_sign(const Word& word, std::initializer_list<std::string_view> signs) {
  return word.pieces.size() == 1 && !word.is_in_brackets &&
         std::find(signs.begin(), signs.end(), word.pieces[0].text) != signs.end();
}

}  // namespace

void draw_formula(std::span<const FormulaRun> formula, const Subject& subject) {
  // Beside the colours of the basis functions, one more would confuse.
  const std::vector<Word> words = words_of(formula, subject.construction.basis ? text_color : warning_color);
  const double space = em(0.25);
  // A line breaks before a sign if all up to the next such sign would not fit.
  const auto width_up_to = [&](std::size_t first, std::initializer_list<std::string_view> signs) {
    double width = words[first].width;
    for (std::size_t k = first + 1; k < words.size() && !is_sign(words[k], signs); ++k) width += space + words[k].width;
    return width;
  };
  const Vec2 corner = vec(ImGui::GetCursorScreenPos());
  const double room = ImGui::GetContentRegionAvail().x;
  Vec2 pen(0, em(0.15));
  for (std::size_t k = 0; k < words.size(); ++k) {
    double needed = is_sign(words[k], {"=", "+"}) ? width_up_to(k, {"=", "+"}) : words[k].width;
    if (is_sign(words[k], {"="}) && width_up_to(k, {"="}) <= room - em(formula_indent)) needed = width_up_to(k, {"="});
    if (k > 1 && pen.x + needed > room) pen = {em(formula_indent), pen.y + em(formula_line)};
    for (const auto& [text, offset, size, color] : words[k].pieces)
      ImGui::GetWindowDrawList()->AddText(ImGui::GetFont(), size, im(glm::round(corner + pen + offset)), im(color),
                                          text.c_str());
    pen.x += words[k].width + space;
  }
  ImGui::Dummy({static_cast<float>(room), static_cast<float>(pen.y) + em(1.2)});
}

}  // namespace patchlab
