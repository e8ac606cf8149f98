// A STEP file as ISO 10303-21 lays it out: numbered entities, each with a type and a list of values.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "patchlab/io/source.h"

namespace patchlab::step {

struct Value {
  // A record is a type with its values. An entity of several types is a list of records.
  enum class Kind : std::uint8_t { unset, number, text, enumeration, reference, missing, damaged, list, record };

  Kind kind = Kind::unset;
  std::uint32_t size = 0;  // of a text, an enumeration, a list or a record
  union {
    double number = 0;
    std::uint64_t label;  // of a missing entity
    // An offset in the text, the first of the values within or an entity, and then a record's type.
    std::array<std::uint32_t, 2> index;
  };
};

struct Entity {
  Value body;
  std::uint64_t label;   // the 12 of #12
  std::uint32_t offset;  // in the text
};

class Exchange;

// A value, with any reference followed. Asking for what is not there gives an unset node, so a reader pays no
// attention to faults in values that it does not need. Asking for a number throws ParseError instead.
class Node {
 public:
  Node() = default;
  Node(const Exchange& file, const Entity& owner, const Value& value);

  explicit operator bool() const;
  bool is_entity() const { return owner_ != nullptr && value_ == &owner_->body; }
  bool is_missing() const { return kind() == Value::Kind::missing; }
  bool is_list() const { return !is_entity() && kind() == Value::Kind::list; }
  bool is_number() const;
  // Whether it is of this type or, for an entity of several types, has it among them.
  bool is(std::string_view type) const { return record_of(type) != nullptr; }
  bool is_any(std::initializer_list<std::string_view> types) const;
  std::vector<std::string_view> types() const;

  std::size_t size() const { return values_.size(); }
  Node operator[](std::size_t k) const;
  std::vector<Node> items() const;
  // The values that a type adds to those of its supertypes, of which a plain entity has `inherited` before them.
  Node own(std::string_view type, std::size_t inherited) const;

  double number() const;
  int integer(int least, int most) const;
  bool is_false() const { return enumeration() == "F"; }
  std::string_view enumeration() const;  // in upper case; empty if it is none
  std::string_view raw_text() const;     // with its escapes; empty if it is none

  // These are of the entity that it is, or is in.
  const Entity* entity() const { return owner_; }
  std::string label() const;
  // Why this is not what is `wanted`, such as "a point".
  std::string fault(std::string_view wanted) const;
  // Both throw ParseError.
  [[noreturn]] void refuse(std::string_view wanted) const { fail(fault(wanted)); }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  Value::Kind kind() const { return value_ != nullptr ? value_->kind : Value::Kind::unset; }
  const Value* record_of(std::string_view type) const;

  const Exchange* file_ = nullptr;
  const Entity* owner_ = nullptr;
  const Value* value_ = nullptr;
  std::span<const Value> values_;
};

class Exchange {
 public:
  // `bytes` hold ASCII as ASCII. `on_progress` gets the share that is done, and may throw. Throws Error if the file is
  // cut short. Files that are joined in one are all read, each with its own numbers.
  Exchange(std::string name, std::string_view bytes, const std::function<void(double)>& on_progress);
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  // In the order of the file.
  std::vector<Node> all_of(std::initializer_list<std::string_view> types) const;
  std::vector<Node> all_where(const std::function<bool(std::string_view type)>& is_wanted) const;
  std::size_t entity_count() const { return entities_.size(); }
  std::size_t number_of(const Node& entity) const { return entity.entity() - entities_.data(); }
  // The text of the header, without line ends.
  std::string_view header() const;

  // What could not be parsed, among the entities and before them.
  const std::vector<ParseError>& faults() const { return faults_; }
  const std::vector<ParseError>& header_faults() const { return header_faults_; }

  const std::string& name() const { return name_; }
  // "name:line:column: message"
  std::string describe(std::size_t offset, std::string_view message) const;

 private:
  friend class Node;
  class Parser;

  struct Type {
    std::string_view name;
    std::vector<std::uint32_t> entities;
  };

  std::string name_;
  std::string text_;  // without line ends, which mean nothing even within a word
  std::vector<std::uint32_t> line_starts_;
  std::vector<Value> values_;
  std::vector<Entity> entities_;
  std::vector<Type> types_;
  std::vector<ParseError> faults_;
  std::vector<ParseError> header_faults_;
};

}  // namespace patchlab::step
