// A file's text with its name, and messages that point into it.
#pragma once

#include <string>
#include <string_view>

#include "patchlab/geometry/error.h"

namespace patchlab {

struct Source {
  std::string name;
  std::string_view text;  // UTF-8

  // "name:line:column: message" for a byte offset. Lines end in LF, CRLF or CR; columns count characters.
  std::string describe(std::size_t offset, std::string_view message) const;
};

// A fault at a byte offset. Lines are counted only for the one that is finally reported.
class ParseError : public Error {
 public:
  ParseError(std::size_t at, const std::string& cause) : Error(cause), offset(at) {}

  std::size_t offset;
};

// The file is too large in whatever format it is read, so no other is tried.
class LimitError : public ParseError {
 public:
  using ParseError::ParseError;
};

// The word in quotes, cut short if it is long.
std::string quoted_word(std::string_view word);

}  // namespace patchlab
