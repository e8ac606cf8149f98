#include "patchlab/io/tokenizer.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <utility>

#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"

namespace patchlab {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_newline(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
bool is_bracket(char c) { return c == '{' || c == '}' || c == '[' || c == ']'; }

// Older Microsoft C libraries print 1.#INF, 1.#IND and 1.#QNAN, in which the # starts no comment.
bool is_microsoft_non_number(std::string_view from_point) {
  return from_point.starts_with(".#INF") || from_point.starts_with(".#IND") || from_point.starts_with(".#QNAN") ||
         from_point.starts_with(".#SNAN");
}

struct CommaEvidence {
  bool points = false;      // 1.5
  bool decimal = false;     // 1,5 standing alone
  bool quoted = false;      // "1,5"
  bool separating = false;  // 1,5,2 or 1.5,2
  bool semicolons = false;

  void add_field(std::string_view field, bool in_quotes) {
    while (field.ends_with(',')) field.remove_suffix(1);
    const auto commas = std::count(field.begin(), field.end(), ',');
    const bool point = field.find('.') != std::string_view::npos;
    points = points || point;
    if (commas == 1 && !point) (in_quotes ? quoted : decimal) = true;
    separating = separating || commas > 1 || (commas == 1 && point);
  }

  void add_line(std::string_view line) {
    line = line.substr(0, line.find('#'));
    const auto in_number = [](char c) {
      return is_digit(c) || std::string_view("+-.,eE").find(c) != std::string_view::npos;
    };
    // A title or a name says nothing about the numbers; a keyword such as "v" before them is fine.
    if (std::count_if(line.begin(), line.end(),
                      [&](char c) { return c > '@' && c != '[' && c != ']' && !in_number(c); }) > 5)
      return;
    semicolons = semicolons || line.find(';') != std::string_view::npos;
    bool in_quotes = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
      std::size_t end = at;
      while (end < line.size() && in_number(line[end])) ++end;
      std::string_view field = line.substr(at, end - at);
      if (at > 0 && line[at - 1] == '"' && !in_quotes && field.starts_with(',')) separating = true;
      if (std::any_of(field.begin(), field.end(), is_digit)) add_field(field, in_quotes);
      at = end;
      if (at < line.size() && line[at] == '"') in_quotes = !in_quotes;
    }
  }

  void add_lines(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
      const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
      add_line(text.substr(at, end - at));
      at = end + 1;
    }
  }
};

}  // namespace

Commas detect_commas(std::string_view text) {
  const std::size_t first = text.find(',');
  if (first == std::string_view::npos) return Commas::separate;
  // The start, the first comma and the end: an indexed file has its fractions in only one of its two blocks.
  constexpr std::size_t window = 1 << 16;
  CommaEvidence seen;
  for (const std::size_t middle : {std::size_t{0}, first, text.size()}) {
    const std::size_t from = middle > window ? std::min(text.find_first_of("\r\n", middle - window), middle) : 0;
    seen.add_lines(text.substr(from, middle + window - from));
  }
  if ((seen.decimal || seen.quoted) && !seen.separating && (!seen.points || seen.semicolons)) return Commas::decimal;
  return seen.quoted && !seen.points ? Commas::decimal_in_quotes : Commas::separate;
}

Tokenizer::Tokenizer(std::string_view text, Commas commas) : text_(text), commas_(commas) { skip_separators(); }

bool Tokenizer::comma_is_decimal(std::size_t at) const {
  if (commas_ == Commas::separate || at + 1 >= text_.size() || !is_digit(text_[at + 1])) return false;
  if (commas_ == Commas::decimal) return true;
  if (at_ == 0 || text_[at_ - 1] != '"') return false;
  const std::size_t after = text_.find_first_not_of("0123456789eE+-", at + 1);
  return after != std::string_view::npos && text_[after] == '"';
}

// A backslash at the end of a line joins the next one to it. Empty lines end the statement, unless numbers follow them,
// which can start none.
std::size_t Tokenizer::after_continuation(std::size_t backslash) const {
  const auto skip = [&](std::size_t from, const char* these) {
    return std::min(text_.find_first_not_of(these, from), text_.size());
  };
  std::size_t end = skip(backslash + 1, " \t");
  if (text_.substr(end).starts_with('#')) end = std::min(text_.find_first_of("\r\n", end), text_.size());
  if (end == text_.size()) return end;
  if (!is_newline(text_[end])) return backslash;
  const std::size_t next = skip(end, " \t\r\n");
  if (next < text_.size() && (is_digit(text_[next]) || text_[next] == '-' || text_[next] == '.')) return next;
  return end + (text_.substr(end).starts_with("\r\n") ? 2 : 1);
}

void Tokenizer::skip_separators() {
  while (at_ < text_.size()) {
    const char c = text_[at_];
    if (c == ' ' || is_newline(c)) {
      line_start_ = line_start_ || c != ' ';
      ++at_;
      continue;
    }
    if (is_digit(c) || c == '-') return;
    if (is_blank(c) || c == ';' || c == '"' || (c == ',' && !comma_is_decimal(at_))) {
      ++at_;
    } else if (c == '#' || text_.substr(at_).starts_with("//")) {
      at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
    } else if (c == '\\') {
      const std::size_t next = after_continuation(at_);
      if (next == at_) return;
      at_ = next;
    } else if (const std::size_t space = (c & 0x80) != 0 ? unicode_space_length(text_.substr(at_)) : 0; space > 0) {
      at_ += space;
    } else {
      return;
    }
  }
}

void Tokenizer::advance_to(std::size_t end) {
  at_ = previous_end_ = end;
  line_start_ = false;
  skip_separators();
}

std::size_t Tokenizer::token_end() const {
  if (at_end()) return at_;
  if (is_bracket(text_[at_])) return at_ + 1;
  std::size_t end = at_ + 1;
  for (; end < text_.size(); ++end) {
    const char c = text_[end];
    if (c == '#' && is_microsoft_non_number(text_.substr(end - 1))) continue;
    if (is_blank(c) || is_newline(c) || is_bracket(c) || c == ';' || c == '"' || c == '#' || c == '\\') break;
    if (c == ',' && !comma_is_decimal(end)) break;
    if ((c & 0x80) != 0 && unicode_space_length(text_.substr(end)) > 0) break;
  }
  return end;
}

std::string_view Tokenizer::peek() const { return text_.substr(at_, token_end() - at_); }

std::string_view Tokenizer::word() {
  const std::string_view token = peek();
  advance_to(at_ + token.size());
  return token;
}

std::string Tokenizer::keyword() { return lower_case(word()); }

bool Tokenizer::accept(std::string_view lower_case_keyword) {
  const std::string_view token = peek();
  if (token.size() != lower_case_keyword.size() || lower_case(token) != lower_case_keyword) return false;
  word();
  return true;
}

std::string Tokenizer::name() {
  const std::size_t start = at_;
  std::size_t end = at_;
  while (end < text_.size() && !is_blank(text_[end]) && !is_newline(text_[end]) && text_[end] != ';' &&
         unicode_space_length(text_.substr(end)) == 0 && (text_[end] != '\\' || after_continuation(end) == end)) {
    ++end;
  }
  advance_to(end);
  while (end > start && (text_[end - 1] == ',' || text_[end - 1] == '"')) --end;
  return std::string(text_.substr(start, end - start));
}

std::string Tokenizer::name_after(char sign) {
  if (!at_end() && text_[at_] == sign) advance_to(at_ + 1);
  const std::size_t start = at_;
  const bool quoted = start > 0 && text_[start - 1] == '"';
  advance_to(std::min(text_.find_first_of(quoted ? "\"\r\n" : "{} \t\r\n", start), text_.size()));
  return std::string(text_.substr(start, previous_end_ - start));
}

std::string Tokenizer::rest_of_line() {
  std::string rest;
  while (!at_line_start()) rest += (rest.empty() ? "" : " ") + name();
  return rest;
}

void Tokenizer::skip_line() {
  do {
    word();
  } while (!at_line_start());
}

bool Tokenizer::next_looks_numeric() const {
  std::string_view token = peek();
  token.remove_prefix(token.starts_with('-') || token.starts_with('+') ? 1 : unicode_minus_length(token));
  if (token.starts_with('.') || token.starts_with(',')) token.remove_prefix(1);
  if (!token.empty() && is_digit(token[0])) return true;
  const std::string lower = lower_case(token.substr(0, 9));
  return lower == "nan" || lower == "inf" || lower == "infinity";
}

std::optional<double> Tokenizer::try_unusual_number() {
  std::string_view token = peek();
  const std::size_t end = at_ + token.size();
  if (token.starts_with('+') && !token.starts_with("+-")) token.remove_prefix(1);
  std::string plain;
  while (!token.empty() && plain.size() < 1000) {
    const std::size_t minus = (token[0] & 0x80) != 0 ? unicode_minus_length(token) : 0;
    const bool fortran_exponent = (token[0] == 'D' || token[0] == 'd') && !plain.empty();
    plain += minus > 0 ? '-' : token[0] == ',' ? '.' : fortran_exponent ? 'e' : token[0];
    token.remove_prefix(std::max<std::size_t>(minus, 1));
  }
  double value = 0;
  const auto parsed = fast_float::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (parsed.ec == std::errc::invalid_argument || parsed.ptr != plain.data() + plain.size() || !token.empty())
    return std::nullopt;
  if (!(std::abs(value) <= max_coordinate)) return std::nullopt;
  advance_to(end);
  return value;
}

std::optional<double> Tokenizer::try_number() {
  double value = 0;
  const char* last = text_.data() + text_.size();
  const auto parsed = fast_float::from_chars(text_.data() + at_, last, value);
  const bool ends_plainly =
      parsed.ptr != last && (*parsed.ptr == ' ' || is_newline(*parsed.ptr) || *parsed.ptr == '\t' ||
                             (*parsed.ptr == ',' && commas_ == Commas::separate));
  if (parsed.ec != std::errc() || !ends_plainly || !(std::abs(value) <= max_coordinate)) return try_unusual_number();
  advance_to(parsed.ptr - text_.data());
  return value;
}

// Empty unless the token has the form of a number, as NaN, infinity and 1e99 do.
std::string Tokenizer::why_unusable() const {
  const std::string_view token = peek();
  if (const std::size_t point = token.find('.'); point != token.npos && is_microsoft_non_number(token.substr(point)))
    return quoted_word(token) + " is not a finite number";
  double value = 0;
  if (token.empty() ||
      fast_float::from_chars(token.data(), token.data() + token.size(), value).ptr != token.data() + token.size())
    return "";
  return std::isfinite(value) ? fmt::format("{} is past the limit of {:g}", quoted_word(token), max_coordinate)
                              : quoted_word(token) + " is not a finite number";
}

double Tokenizer::number(std::string_view what) {
  if (const std::optional<double> value = try_number()) return *value;
  if (const std::string why = why_unusable(); !why.empty()) fail(why);
  fail_expected(what);
}

double Tokenizer::coordinate(std::string_view what) {
  if (const std::optional<double> value = try_number()) return *value;
  if (why_unusable().empty()) fail_expected(what);
  unusable_at_ = std::min(unusable_at_, at_);
  word();
  return 0;
}

std::optional<ParseError> Tokenizer::take_unusable() {
  if (unusable_at_ == std::string_view::npos) return std::nullopt;
  Tokenizer there = *this;
  there.at_ = std::exchange(unusable_at_, std::string_view::npos);
  return ParseError(there.at_, there.why_unusable());
}

std::int64_t Tokenizer::integer(std::string_view what) {
  const Tokenizer before = *this;
  const double value = number(what);
  if (value != std::floor(value)) before.fail_expected(what);
  return static_cast<std::int64_t>(std::clamp(value, -1e18, 1e18));
}

Vec3 Tokenizer::point() {
  const double x = coordinate();
  const double y = coordinate();
  return {x, y, coordinate()};
}

void Tokenizer::fail(const std::string& cause) const { throw ParseError(at_end() ? previous_end_ : at_, cause); }

void Tokenizer::fail_expected(std::string_view what) const {
  fail(fmt::format("expected {}, but {}", what, at_end() ? "the file ends" : "found " + quoted_word(peek())));
}

}  // namespace patchlab
