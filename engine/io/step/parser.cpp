// Builds an Exchange from a file's text.
#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "patchlab/io/step/exchange.h"

namespace patchlab::step {
namespace {

// No schema nests its lists more than four deep.
constexpr int most_list_depth = 32;
// A damaged entity is passed over from its start, so that an open quote does not swallow its neighbours. After this
// many, parsing goes on from where it failed, which keeps the time linear.
constexpr std::size_t most_fresh_starts = 100;
constexpr std::size_t entities_between_reports = 1 << 14;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_'; }
bool is_blank(char c) { return c != '\0' && static_cast<unsigned char>(c) <= ' '; }

// Finds entities by their labels, which nearly all files give out densely.
class Labels {
 public:
  explicit Labels(std::size_t count) : dense_(dense_spread * count + 1, none) {}

  // False if it has one already.
  bool add(std::uint64_t label, std::uint32_t entity) {
    std::uint32_t& place = label < dense_.size() ? dense_[label] : sparse_.try_emplace(label, none).first->second;
    if (place != none) return false;
    place = entity;
    return true;
  }

  std::uint32_t find(std::uint64_t label) const {
    if (label < dense_.size()) return dense_[label];
    const auto found = sparse_.find(label);
    return found != sparse_.end() ? found->second : none;
  }

  static constexpr std::uint32_t none = ~std::uint32_t{0};

 private:
  static constexpr std::size_t dense_spread = 4;

  std::vector<std::uint32_t> dense_;
  std::unordered_map<std::uint64_t, std::uint32_t> sparse_;
};

}  // namespace

// The text ends in a zero, which stops every scan.
class Exchange::Parser {
 public:
  explicit Parser(Exchange& file) : file_(file), start_(file.text_.data()), end_(start_ + file.text_.size()) {}

  void parse(const std::function<void(double)>& on_progress) {
    bool is_whole = false;
    for (std::size_t count = 0; skip_blanks(), at_ < end_; ++count) {
      if (count % entities_between_reports == 0) on_progress(offset() / static_cast<double>(end_ - start_));
      if (*at_ == '#' && section_ != Section::after_end) {
        read_entity();
        is_whole = false;
      } else {
        read_statement(is_whole);
      }
    }
    if (!is_whole && first_entity_ == 0)
      throw Error(file_.describe(offset(), "this STEP file is cut short: it has no END-ISO-10303-21"));
    if (!is_whole) file_.faults_.emplace_back(offset(), "the last of the files that are joined here is cut short");
    resolve_references();
  }

 private:
  enum class Section : std::uint8_t { header, data, after_end };

  std::uint32_t offset() const { return static_cast<std::uint32_t>(at_ - start_); }
  std::string_view rest() const { return {at_, static_cast<std::size_t>(end_ - at_)}; }
  void skip_past(std::string_view mark) {
    const std::size_t found = rest().find(mark);
    at_ = found == std::string_view::npos ? end_ : at_ + found + mark.size();
  }

  void skip_blanks() {
    while (true) {
      while (is_blank(*at_)) ++at_;
      if (at_[0] != '/' || at_[1] != '*') return;
      at_ += 2;
      skip_past("*/");
    }
  }

  bool take(char mark) {
    skip_blanks();
    if (*at_ != mark) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void expected(std::string_view what) const {
    constexpr std::size_t shown = 12;
    throw ParseError(offset(), fmt::format("expected {}, not {}", what, quoted_word(rest().substr(0, shown))));
  }

  // It is put into upper case where it stands.
  std::string_view word() {
    const char* first = at_;
    for (; is_letter(*at_) || is_digit(*at_) || *at_ == '-' || *at_ == '!'; ++at_) {
      if (*at_ >= 'a') *at_ = static_cast<char>(*at_ - 'a' + 'A');
    }
    return {first, static_cast<std::size_t>(at_ - first)};
  }

  std::uint64_t label() {
    std::uint64_t value = 0;
    ++at_;
    if (!is_digit(*at_)) expected("the number of an entity");
    while (is_digit(*at_)) value = 10 * value + static_cast<std::uint64_t>(*at_++ - '0');
    return value;
  }

  // Anything but an entity: the marks between sections, and the header's records.
  void read_statement(bool& is_whole) {
    char* const first = at_;
    const std::string_view name = word();
    if (name == "ISO-10303-21") {
      resolve_references();
      section_ = Section::header;
      is_whole = false;
    } else if (name == "END-ISO-10303-21") {
      section_ = Section::after_end;
      is_whole = true;
    } else if (section_ == Section::after_end) {  // a signature, padding, or the way to a second file
      if (name.empty()) ++at_;
      return;
    } else if (name == "DATA") {
      section_ = Section::data;
    } else if (name == "ENDSEC") {
      is_whole = section_ == Section::data;
      section_ = Section::header;
    }
    try {
      if (section_ == Section::data && name != "DATA" && *first != ';') {
        at_ = first;
        expected("an entity");
      }
      const std::size_t kept = file_.values_.size();
      if (take('(')) read_values(0);
      file_.values_.resize(kept);
      if (!take(';') && section_ != Section::after_end) expected("a semicolon");
    } catch (const ParseError& fault) {
      recover(first, section_ == Section::data ? file_.faults_ : file_.header_faults_, fault);
    }
  }

  void recover(char* first, std::vector<ParseError>& faults, const ParseError& fault) {
    if (faults.size() < most_fresh_starts) {
      faults.push_back(fault);
      at_ = first;
    }
    pending_.clear();
    skip_past(";");
  }

  void read_entity() {
    char* const first = at_;
    section_ = Section::data;
    Entity entity{{Value::Kind::damaged}, 0, offset()};
    try {
      entity.label = label();
      if (!take('=')) expected("an equals sign");
      const Value body = take('(') ? read_records() : read_record(0);
      if (!take(';') && *at_ != '#') expected("a semicolon");
      entity.body = body;
    } catch (const ParseError& fault) {
      recover(first, file_.faults_, {entity.offset, fmt::format("#{} is damaged: {}", entity.label, fault.what())});
    }
    const auto number = static_cast<std::uint32_t>(file_.entities_.size());
    if (entity.body.kind == Value::Kind::record) file_.types_[entity.body.index[1]].entities.push_back(number);
    for (std::uint32_t k = 0; entity.body.kind == Value::Kind::list && k < entity.body.size; ++k)
      file_.types_[file_.values_[entity.body.index[0] + k].index[1]].entities.push_back(number);
    file_.entities_.push_back(entity);
  }

  // Moves what is pending, from `first` on, into one list.
  Value stored(std::size_t first) {
    Value list{Value::Kind::list, static_cast<std::uint32_t>(pending_.size() - first)};
    list.index = {static_cast<std::uint32_t>(file_.values_.size()), 0};
    file_.values_.insert(file_.values_.end(), pending_.begin() + static_cast<std::ptrdiff_t>(first), pending_.end());
    pending_.resize(first);
    return list;
  }

  Value read_records() {
    const std::size_t first = pending_.size();
    while (!take(')')) pending_.push_back(read_record(0));
    return stored(first);
  }

  Value read_record(int depth) {
    skip_blanks();
    const std::string_view name = word();
    if (name.empty() || !take('(')) expected("a type and its values");
    const auto [known, is_new] = type_numbers_.try_emplace(name, static_cast<std::uint32_t>(file_.types_.size()));
    if (is_new) file_.types_.push_back({name});
    const std::uint32_t type = known->second;
    Value record = read_values(depth);
    record.kind = Value::Kind::record;
    record.index[1] = type;
    return record;
  }

  // From after the opening bracket.
  Value read_values(int depth) {
    if (depth > most_list_depth) throw ParseError(offset(), "its lists are nested past the limit of 32 levels");
    const std::size_t first = pending_.size();
    while (!take(')')) {
      pending_.push_back(read_value(depth));
      if (!take(',') && *at_ != ')') expected("a comma");
    }
    return stored(first);
  }

  Value read_value(int depth) {
    switch (*at_) {
      case '#': {
        Value reference{Value::Kind::missing};
        reference.label = label();
        return reference;
      }
      case '\'': return read_text();
      case '(': ++at_; return read_values(depth + 1);
      case '$':
      case '*': ++at_; return {};
      case ',': return {};
      case '"':  // binary data, which no shape has
        ++at_;
        skip_past("\"");
        return {};
      default: break;
    }
    if (*at_ == '.' && !is_digit(at_[1])) return read_enumeration();
    return is_letter(*at_) || *at_ == '!' ? read_record(depth + 1) : read_number();
  }

  Value read_enumeration() {
    ++at_;
    Value value{Value::Kind::enumeration};
    value.index = {offset(), 0};
    value.size = static_cast<std::uint32_t>(word().size());
    take('.');
    return value;
  }

  // Some programs forget to double the quotes in a name, so only one before a comma or a bracket ends it.
  Value read_text() {
    ++at_;
    Value value{Value::Kind::text};
    value.index = {offset(), 0};
    while (true) {
      skip_past("'");
      if (at_ == end_) expected("a closing quote");
      if (*at_ == '\'') {
        ++at_;
        continue;
      }
      value.size = offset() - 1 - value.index[0];
      skip_blanks();
      if (*at_ == ',' || *at_ == ')') return value;
    }
  }

  Value read_number() {
    Value value{Value::Kind::number};
    if (*at_ == '+') ++at_;
    const char* stop = fast_float::from_chars(at_, end_, value.number).ptr;
    if (stop == at_) expected("a value");
    at_ += stop - at_;
    return value;
  }

  // Those of the file that has just ended.
  void resolve_references() {
    std::vector<Entity>& entities = file_.entities_;
    Labels labels(entities.size() - first_entity_);
    for (; first_entity_ < entities.size(); ++first_entity_) {
      const Entity& entity = entities[first_entity_];
      if (!labels.add(entity.label, first_entity_) && file_.faults_.size() < most_fresh_starts)
        file_.faults_.emplace_back(entity.offset, fmt::format("#{} is defined twice", entity.label));
    }
    for (; first_value_ < file_.values_.size(); ++first_value_) {
      Value& value = file_.values_[first_value_];
      const std::uint32_t entity = value.kind == Value::Kind::missing ? labels.find(value.label) : Labels::none;
      if (entity == Labels::none) continue;
      value.kind = Value::Kind::reference;
      value.index = {entity, 0};
    }
  }

  Exchange& file_;
  char* start_;
  char* end_;
  char* at_ = start_;
  Section section_ = Section::header;
  std::vector<Value> pending_;  // of the lists that are open
  std::unordered_map<std::string_view, std::uint32_t> type_numbers_;
  std::uint32_t first_entity_ = 0;  // whose references are not resolved yet
  std::size_t first_value_ = 0;
};

Exchange::Exchange(std::string name, std::string_view bytes, const std::function<void(double)>& on_progress)
    : name_(std::move(name)), line_starts_{0} {
  text_.reserve(bytes.size());
  const char line_end = bytes.find('\n') != std::string_view::npos ? '\n' : '\r';
  while (!bytes.empty()) {
    std::string_view line = bytes.substr(0, bytes.find(line_end));
    const bool is_ended = line.size() < bytes.size();
    bytes.remove_prefix(line.size() + (is_ended ? 1 : 0));
    while (line.ends_with('\r')) line.remove_suffix(1);
    text_ += line;
    if (is_ended) line_starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  // Real files have more bytes than these for each, so the lists seldom have to move.
  constexpr std::size_t bytes_for_a_value = 8;
  constexpr std::size_t bytes_for_an_entity = 32;
  values_.reserve(text_.size() / bytes_for_a_value);
  entities_.reserve(text_.size() / bytes_for_an_entity);
  Parser(*this).parse(on_progress);
}

}  // namespace patchlab::step
