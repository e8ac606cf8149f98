#include "patchlab/io/step/exchange.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "patchlab/io/text.h"
#include "patchlab/scene/limits.h"

namespace patchlab::step {

Node::Node(const Exchange& file, const Entity& owner, const Value& value)
    : file_(&file), owner_(&owner), value_(&value) {
  if (value.kind == Value::Kind::reference) {
    owner_ = &file.entities_[value.index[0]];
    value_ = &owner_->body;
  }
  if (kind() == Value::Kind::list || kind() == Value::Kind::record)
    values_ = std::span(file.values_).subspan(value_->index[0], value_->size);
}

Node::operator bool() const {
  return kind() != Value::Kind::unset && kind() != Value::Kind::missing && kind() != Value::Kind::damaged;
}

const Value* Node::record_of(std::string_view type) const {
  const auto is_wanted = [&](const Value& value) {
    return value.kind == Value::Kind::record && file_->types_[value.index[1]].name == type;
  };
  if (kind() == Value::Kind::record) return is_wanted(*value_) ? value_ : nullptr;
  const auto found = is_entity() ? std::ranges::find_if(values_, is_wanted) : values_.end();
  return found != values_.end() ? &*found : nullptr;
}

bool Node::is_any(std::initializer_list<std::string_view> types) const {
  return std::ranges::any_of(types, [&](std::string_view type) { return is(type); });
}

std::vector<std::string_view> Node::types() const {
  if (kind() == Value::Kind::record) return {file_->types_[value_->index[1]].name};
  std::vector<std::string_view> names;
  for (const Value& record : is_entity() ? values_ : std::span<const Value>())
    names.push_back(file_->types_[record.index[1]].name);
  return names;
}

Node Node::operator[](std::size_t k) const {
  if (k < values_.size()) return {*file_, *owner_, values_[k]};
  // What is asked of a missing entity is missing for the same reason.
  Node absent = *this;
  absent.values_ = {};
  if (*this) absent.value_ = nullptr;
  return absent;
}

std::vector<Node> Node::items() const {
  std::vector<Node> nodes;
  if (!is_list()) return nodes;
  nodes.reserve(size());
  for (const Value& value : values_) nodes.emplace_back(*file_, *owner_, value);
  return nodes;
}

Node Node::own(std::string_view type, std::size_t inherited) const {
  if (kind() == Value::Kind::list) {
    const Value* record = record_of(type);
    return record != nullptr ? Node(*file_, *owner_, *record) : (*this)[size()];
  }
  Node rest = *this;
  rest.values_ = values_.subspan(std::min(inherited, size()));
  return rest;
}

bool Node::is_number() const {
  return kind() == Value::Kind::number || (kind() == Value::Kind::record && !is_entity() && (*this)[0].is_number());
}

double Node::number() const {
  if (!is_number()) refuse("a number");
  const double value = kind() == Value::Kind::number ? value_->number : (*this)[0].number();
  if (!(std::abs(value) <= max_coordinate))
    fail(fmt::format("{} has a number past the limit of {:g}", label(), max_coordinate));
  return value;
}

int Node::integer(int least, int most) const {
  const double value = number();
  if (value < least || value > most || value != std::floor(value))
    fail(fmt::format("{} has {:g} where a whole number from {} to {} belongs", label(), value, least, most));
  return static_cast<int>(value);
}

std::string_view Node::enumeration() const {
  return kind() == Value::Kind::enumeration ? std::string_view(file_->text_).substr(value_->index[0], value_->size)
                                            : "";
}

std::string_view Node::raw_text() const {
  if (kind() == Value::Kind::record && !is_entity()) return (*this)[0].raw_text();
  return kind() == Value::Kind::text ? std::string_view(file_->text_).substr(value_->index[0], value_->size) : "";
}

std::string Node::label() const { return owner_ != nullptr ? fmt::format("#{}", owner_->label) : "an entity"; }

void Node::fail(const std::string& cause) const { throw ParseError(owner_ != nullptr ? owner_->offset : 0, cause); }

std::string Node::fault(std::string_view wanted) const {
  if (is_missing()) return fmt::format("{} refers to #{}, which is not in the file", label(), value_->label);
  if (kind() == Value::Kind::damaged) return label() + " is damaged";
  return fmt::format("{} {} {}", label(), is_entity() ? "is not" : "lacks", wanted);
}

std::vector<Node> Exchange::all_where(const std::function<bool(std::string_view)>& is_wanted) const {
  std::vector<std::uint32_t> numbers;
  for (const Type& type : types_) {
    if (is_wanted(type.name)) numbers.insert(numbers.end(), type.entities.begin(), type.entities.end());
  }
  if (!std::ranges::is_sorted(numbers)) std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  std::vector<Node> nodes;
  nodes.reserve(numbers.size());
  for (const std::uint32_t k : numbers) nodes.emplace_back(*this, entities_[k], entities_[k].body);
  return nodes;
}

std::vector<Node> Exchange::all_of(std::initializer_list<std::string_view> types) const {
  return all_where([&](std::string_view type) { return std::ranges::find(types, type) != types.end(); });
}

std::string_view Exchange::header() const {
  return std::string_view(text_).substr(0, entities_.empty() ? 0 : entities_[0].offset);
}

std::string Exchange::describe(std::size_t offset, std::string_view message) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  const std::string_view before = std::string_view(text_).substr(next_line[-1], offset - next_line[-1]);
  const auto column = 1 + std::ranges::count_if(before, [](char c) { return (c & 0xC0) != 0x80; });
  return fmt::format("{}:{}:{}: {}", name_, next_line - line_starts_.begin(), column,
                     on_one_line(as_utf8(std::string(message))));
}

}  // namespace patchlab::step
