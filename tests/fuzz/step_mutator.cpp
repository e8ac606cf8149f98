// Random bytes mostly make an entity of a STEP file unreadable. Changing a whole word reaches what builds its faces.
#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace {

constexpr std::array extreme_numbers{"0.", "-1.", "1.E-300", "1.E-9", "1.E9", "1.E300", "41", "4294967296", "$", "()"};

// The references, numbers, enumerations and names of types, but not the numbers that entities are given.
std::vector<std::string_view> words_in(std::string_view text) {
  constexpr std::string_view marks = "(),;= \r\n";
  std::vector<std::string_view> words;
  for (std::size_t at = text.find("DATA;"); at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(marks, at), text.size() - 1);
    if (end > at && text[end] != '=') words.push_back(text.substr(at, end - at));
    at = end + 1;
  }
  return words;
}

bool is_number(std::string_view word) { return word.find_first_of("-0123456789") == 0; }

bool is_alike(std::string_view a, std::string_view b) {
  const auto kind = [](std::string_view word) { return is_number(word) ? '0' : std::min(word[0], 'A'); };
  return kind(a) == kind(b);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t max_size,
                                               unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(data, data + size);
  std::vector<std::string_view> words = words_in(text);
  if (words.empty() || random() % 4 == 0) return LLVMFuzzerMutate(data, size, max_size);
  const std::string_view old = words[random() % words.size()];
  std::erase_if(words, [&](std::string_view word) { return !is_alike(word, old); });
  const std::string word(is_number(old) && random() % 2 == 0 ? extreme_numbers.at(random() % extreme_numbers.size())
                                                             : words[random() % words.size()]);
  text.replace(old.data() - text.data(), old.size(), word);
  if (text.size() > max_size) return size;
  std::ranges::copy(text, data);
  return text.size();
}
