// The arithmetic in a formula's ${...}.
#include <fast_float/fast_float.h>

#include "app/lessons/formula.h"
#include "patchlab/geometry/error.h"
#include "patchlab/io/source.h"

namespace patchlab {
namespace {

constexpr int deepest_nesting = 60;

Quantity combined(char sign, const Quantity& a, const Quantity& b) {
  const bool a_is_vector = std::holds_alternative<Vec3>(a.value);
  const bool b_is_vector = std::holds_alternative<Vec3>(b.value);
  switch (sign) {
    case '+': return a_is_vector ? Quantity{a.vector() + b.vector()} : Quantity{a.number() + b.number()};
    case '-': return a_is_vector ? Quantity{a.vector() - b.vector()} : Quantity{a.number() - b.number()};
    case '/': return a_is_vector ? Quantity{a.vector() / b.number()} : Quantity{a.number() / b.number()};
    case '^': return {std::pow(a.number(), b.number())};
    default:
      return a_is_vector   ? Quantity{a.vector() * b.number()}
             : b_is_vector ? Quantity{a.number() * b.vector()}
                           : Quantity{a.number() * b.number()};
  }
}

// The functions that need no model.
std::optional<Quantity> apply_function(const std::string& name, std::span<const Quantity> given) {
  if (given.size() == 2 && name == "angle")
    return Quantity{to_degrees(angle_between(given[0].vector(), given[1].vector()))};
  if (given.size() != 1) return std::nullopt;
  if (name == "length") return Quantity{glm::length(given[0].vector())};
  if (name == "sqrt") return Quantity{std::sqrt(given[0].number())};
  if (name == "ceil") return Quantity{std::ceil(given[0].number())};
  if (name == "cos") return Quantity{std::cos(to_radians(given[0].number()))};
  if (name == "sin") return Quantity{std::sin(to_radians(given[0].number()))};
  return std::nullopt;
}

class Calculator {
 public:
  Calculator(std::string_view text, const Lookup& lookup) : rest_(text), lookup_(lookup) {}

  Quantity whole() {
    Quantity result = sum();
    if (peek() != '\0') fail("an operator");
    return result;
  }

 private:
  char peek() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : rest_[0];
  }

  // Takes the next character if it is one of these.
  std::optional<char> accept(std::string_view signs) {
    const char next = peek();
    if (signs.find(next) == std::string_view::npos) return std::nullopt;
    rest_.remove_prefix(1);
    return next;
  }

  [[noreturn]] void fail(const std::string& wanted) const {
    throw Error("expected " + wanted + ", but found " + (rest_.empty() ? "the end" : quoted_word(rest_)));
  }

  Quantity sum() {
    Quantity result = product();
    while (const std::optional<char> sign = accept("+-")) result = combined(*sign, result, product());
    return result;
  }

  Quantity product() {
    Quantity result = power();
    while (const std::optional<char> sign = accept("*/")) result = combined(*sign, result, power());
    return result;
  }

  // Every recursion passes through here.
  Quantity power() {
    if (++depth_ > deepest_nesting)
      throw Error("it is nested past the limit of " + std::to_string(deepest_nesting) + " levels");
    Quantity result = accept("-") ? combined('*', {-1.0}, power()) : term();
    if (accept("^")) result = combined('^', result, power());
    --depth_;
    return result;
  }

  Quantity term() {
    if (accept("(")) {
      Quantity inner = sum();
      if (!accept(")")) fail("')'");
      return inner;
    }
    if (peek() == '.' || (peek() >= '0' && peek() <= '9')) {
      double number = 0;
      const auto [end, error] = fast_float::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
      if (error != std::errc()) fail("a number");
      rest_.remove_prefix(end - rest_.data());
      return {number};
    }
    const std::string name(
        rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")));
    if (name.empty()) fail("a number or a name");
    rest_.remove_prefix(name.size());
    std::vector<Quantity> arguments;
    for (bool more = accept("(").has_value(); more; more = accept(",").has_value()) arguments.push_back(sum());
    if (!arguments.empty() && !accept(")")) fail("')'");
    const std::optional<Quantity> result = apply_function(name, arguments);
    return result ? *result : lookup_(name, arguments);
  }

  std::string_view rest_;
  const Lookup& lookup_;
  int depth_ = 0;
};

}  // namespace

double Quantity::number() const {
  if (!std::holds_alternative<double>(value)) throw Error("a number is needed where there is a point or a word");
  return std::get<double>(value);
}

Vec3 Quantity::vector() const {
  if (!std::holds_alternative<Vec3>(value)) throw Error("a point is needed where there is a number or a word");
  return std::get<Vec3>(value);
}

Quantity calculate(std::string_view expression, const Lookup& lookup) { return Calculator(expression, lookup).whole(); }

}  // namespace patchlab
