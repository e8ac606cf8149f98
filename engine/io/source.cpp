#include "patchlab/io/source.h"

#include <fmt/format.h>

#include "patchlab/io/text.h"

namespace patchlab {

std::string Source::describe(std::size_t offset, std::string_view message) const {
  std::size_t line = 1;
  std::size_t column = 1;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) {
      ++line;
      column = 1;
    } else if ((text[i] & 0xC0) != 0x80) {
      ++column;
    }
  }
  return fmt::format("{}:{}:{}: {}", name, line, column, message);
}

std::string quoted_word(std::string_view word) {
  std::size_t length = std::min<std::size_t>(word.size(), 48);
  while (length < word.size() && (word[length] & 0xC0) == 0x80) ++length;
  return "'" + on_one_line(word.substr(0, length)) + (length < word.size() ? "...'" : "'");
}

}  // namespace patchlab
