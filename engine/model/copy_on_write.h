// A value that copies share until one of them changes it.
#pragma once

#include <memory>

namespace patchlab {

// A copy may be read on another thread while the original is changed. The copy must then be destroyed on the original's
// thread, or before that thread has waited for the reader, since `use_count` orders nothing.
template <class Value>
class CopyOnWrite {
 public:
  explicit CopyOnWrite(Value value = {}) { hold(std::move(value)); }
  explicit CopyOnWrite(std::shared_ptr<const Value> shared) : value_(std::move(shared)) {}

  const Value& operator*() const { return *value_; }
  const Value* operator->() const { return value_.get(); }
  const std::shared_ptr<const Value>& shared() const { return value_; }

  Value& write() {
    if (writable_ == nullptr || value_.use_count() > 1) hold(*value_);
    return *writable_;
  }

 private:
  void hold(Value value) {
    auto made = std::make_shared<Value>(std::move(value));
    writable_ = made.get();
    value_ = std::move(made);
  }

  std::shared_ptr<const Value> value_;
  Value* writable_ = nullptr;  // null for a value that was const from the start
};

}  // namespace patchlab
