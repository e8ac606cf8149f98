// Turns a file's bytes, however they were saved, into UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace patchlab {

// A code that is no letter becomes the replacement character.
void append_utf8(std::string& out, char32_t c);

// Bytes that are not valid UTF-8 are read as Windows-1252.
std::string as_utf8(std::string bytes);

// Also handles byte-order marks, UTF-16 and UTF-32 with or without one, and a trailing Ctrl-Z.
std::string decode_text(std::string bytes);

// The length of the no-break or other Unicode space that `text` starts with, or 0.
std::size_t unicode_space_length(std::string_view text);

// The length of the Unicode minus or dash that `text` starts with, or 0.
std::size_t unicode_minus_length(std::string_view text);

// ASCII letters only, so that no locale has a say.
std::string lower_case(std::string_view text);

// Control characters become spaces, so that a name or a quoted word stays on one line.
std::string on_one_line(std::string_view text);

}  // namespace patchlab
