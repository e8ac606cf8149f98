#include "app/io/report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace patchlab {
namespace {

using Json = nlohmann::ordered_json;

// Adding zero turns -0 into 0.
Json to_json_value(const Vec2& v) { return {v.x + 0.0, v.y + 0.0}; }
Json to_json_value(const Vec3& v) { return {v.x + 0.0, v.y + 0.0, v.z + 0.0}; }
Json to_json_value(double number) { return number + 0.0; }
template <class Plain>
Json to_json_value(const Plain& value) {
  return value;
}

std::string on_a_line(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{:.10g}", value.get<double>());
  if (value.empty()) return "none";
  if (!value.is_structured()) return value.dump();
  std::string line;
  for (const auto& item : value.items()) {
    if (!line.empty()) line += value.is_object() ? ", " : " ";
    line += (value.is_object() ? item.key() + " " : "") + on_a_line(item.value());
  }
  return line;
}

}  // namespace

Report::Report() : root_(std::make_unique<Json>()) {}
Report::~Report() = default;

void Report::set(const std::string& path, const Value& value) {
  (*root_)[Json::json_pointer(path)] = std::visit([](const auto& v) { return to_json_value(v); }, value);
}

std::string Report::json() const { return root_->dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

std::string Report::text() const {
  std::string lines;
  for (const auto& entry : root_->items()) {
    const Json& value = entry.value();
    const bool is_list = value.is_array() && !value.empty() && !value[0].is_number();
    lines += entry.key() + (is_list ? ":\n" : ": " + on_a_line(value) + "\n");
    for (std::size_t i = 0; is_list && i < value.size(); ++i) lines += "  " + on_a_line(value[i]) + "\n";
  }
  return lines;
}

void Report::print(bool as_json) const { fmt::print("{}", as_json ? json() : text()); }

}  // namespace patchlab
