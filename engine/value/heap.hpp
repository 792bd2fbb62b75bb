// Shared parts of values. References are counted, and a collector frees the cycles that counting misses. It finds its
// roots by subtracting the references that containers hold to each other, so C++ code registers nothing.
// Counts are not atomic: an object belongs to the thread that made it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace parse {

class Container;

class HeapObject {
 public:
  HeapObject(const HeapObject&) = delete;
  HeapObject& operator=(const HeapObject&) = delete;

  void retain() { ++references_; }
  void release() {
    if (--references_ == 0) destroy();
  }
  bool shared() const { return references_ > 1; }
  std::uint32_t references() const { return references_; }
  virtual Container* as_container() { return nullptr; }

  // Objects count towards the budget.
  static void* operator new(std::size_t size);
  static void operator delete(void* memory, std::size_t size);

 protected:
  HeapObject() = default;
  virtual ~HeapObject() = default;

 private:
  // Does not recurse, however deeply values nest.
  void destroy() noexcept;

  std::uint32_t references_ = 0;
};

template <typename T>
class Ref {
 public:
  Ref() = default;
  explicit Ref(T* object) : object_(object) {
    if (object_ != nullptr) object_->retain();
  }
  Ref(const Ref& other) : Ref(other.object_) {}
  Ref(Ref&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Ref& operator=(Ref other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Ref() {
    if (object_ != nullptr) object_->release();
  }

  T* get() const { return object_; }
  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  T* object_ = nullptr;
};

template <typename T, typename... Arguments>
Ref<T> make_ref(Arguments&&... arguments) {
  return Ref<T>(new T(std::forward<Arguments>(arguments)...));
}

class ReferenceVisitor {
 public:
  virtual void visit(HeapObject& object) = 0;

 protected:
  ~ReferenceVisitor() = default;
};

// A place in a circular list of containers.
struct ContainerLink {
  ContainerLink* previous_link = nullptr;
  ContainerLink* next_link = nullptr;
};

// An object that can hold values, and so be part of a cycle.
class Container : public HeapObject, private ContainerLink {
 public:
  Container* as_container() final { return this; }
  // Reports each counted reference that this object holds, once for each time that it is counted.
  virtual void visit_references(ReferenceVisitor& visitor) const = 0;
  virtual void drop_references() = 0;
  // Hides it from this thread's collector, so that it can pass to another thread. Its holder must then break its
  // cycles.
  void leave_thread();

 protected:
  Container();
  ~Container() override;

 private:
  friend class CycleCollector;
  friend class ContainerRing;
  std::int64_t outside_references_;
};

// Frees this thread's unreachable cycles.
void collect_cycles();
// The same, but only once enough has been allocated to pay for it. Cheap enough to call for each paren.
void collect_cycles_if_due();

}  // namespace parse
