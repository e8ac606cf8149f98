// The embedded font, the system's for what that lacks, and where each letter of some words goes.
#pragma once

#include <string>
#include <vector>

#include "patchlab/geometry/vector.h"

namespace patchlab {

// The bytes of Inter Regular.
std::string_view font_file();

// UTF-8, with an index under its end and one over it, as in P with 2,1. None of it is markup.
struct Words {
  std::string text;
  std::string below;
  std::string above;
};

// All as shares of the height of a line of text.
constexpr double index_height = 0.72;
constexpr double index_drop = 0.2;
constexpr double index_rise = 0.34;
constexpr double baseline_drop = 0.3;  // from the middle of the capitals
constexpr double em_height = 0.826;    // Inter's, which is what other programs call a font's size

struct Letter {
  char32_t code;
  Vec2 pen;  // from the start of the baseline, with y down
  double height;
};

struct Typeset {
  std::vector<Letter> letters;
  double width = 0;
};

Typeset typeset(const Words& words, double height);

// Rows of coverage, from the top.
struct LetterImage {
  glm::ivec2 offset;  // of its corner from the pen
  glm::ivec2 size;
  std::vector<unsigned char> coverage;
};

LetterImage letter_image(char32_t code, int height);

// Bytes that are not UTF-8 are read as Windows-1252, and control characters become spaces.
std::u32string characters_of(const std::string& text);

}  // namespace patchlab
