// STEP's strings, whose escapes hold any letter in plain ASCII.
#pragma once

#include <string>
#include <string_view>

namespace patchlab::step {

// As UTF-8. `raw` is what stands between the quotes. Bytes beyond ASCII are read as UTF-8 or else as Windows-1252.
std::string decoded(std::string_view raw);

// Whether that would garble it: it is not UTF-8, and has the runs of high bytes that no Western word has.
bool has_unknown_encoding(std::string_view raw);

// UTF-8 text as a string, with its quotes.
std::string encoded(std::string_view text);

}  // namespace patchlab::step
