// Destruction without recursion, and the cycle collector. Neither allocates, so both work when memory is short.
#include "engine/value/heap.hpp"

#include <algorithm>

#include "engine/value/memory.hpp"
#include "engine/value/memory_account.hpp"

namespace parse {

// A circular list of containers. A container is in exactly one, and leaves it when it is destroyed.
class ContainerRing {
 public:
  bool empty() const { return ends_.next_link == nullptr || ends_.next_link == &ends_; }
  Container* first() { return empty() ? nullptr : static_cast<Container*>(ends_.next_link); }
  Container* after(Container& container) {
    return container.next_link == &ends_ ? nullptr : static_cast<Container*>(container.next_link);
  }

  // Moves the container here, to the end.
  void take(Container& container) {
    unlink(container);
    if (ends_.next_link == nullptr) ends_ = {&ends_, &ends_};
    ContainerLink& link = container;
    link = {ends_.previous_link, &ends_};
    link.previous_link->next_link = &link;
    ends_.previous_link = &link;
  }

  static void unlink(Container& container) {
    ContainerLink& link = container;
    if (link.next_link == nullptr) return;
    link.previous_link->next_link = link.next_link;
    link.next_link->previous_link = link.previous_link;
    link = {};
  }

 private:
  ContainerLink ends_;
};

namespace {

constexpr std::int64_t not_examined = -1;
constexpr std::int64_t presumed_garbage = -2;

// What the allocator adds to each object.
constexpr std::size_t allocation_overhead = 16;

struct ThreadHeap {
  ContainerRing living;
  ContainerRing dying;
  int open_destructors = 0;
  std::ptrdiff_t held_after_collection = 0;
  std::ptrdiff_t next_review = 0;
};

constinit thread_local ThreadHeap thread_heap;

// What outlives its thread must not stay linked to that thread's storage.
struct HeapCloser {
  ~HeapCloser() {
    collect_cycles();
    while (Container* survivor = thread_heap.living.first()) ContainerRing::unlink(*survivor);
  }
};

template <typename Action>
void for_each_referenced(const Container& container, Action action) {
  struct Visitor final : ReferenceVisitor {
    explicit Visitor(Action& to_run) : run(to_run) {}
    void visit(HeapObject& object) override {
      if (Container* referenced = object.as_container()) run(*referenced);
    }
    Action& run;
  } visitor(action);
  // One without references is still being built, or is being destroyed. What it holds then counts as held from outside.
  if (container.references() != 0) container.visit_references(visitor);
}

// A collection costs time in proportion to what is held, so it waits for growth of that order. Near the limit it
// settles for less, so that garbage alone does not use up the budget.
bool collection_pays(std::size_t held_before, std::size_t growth) {
  constexpr std::size_t least_growth = std::size_t{1} << 20;
  if (growth >= std::max(held_before, least_growth)) return true;
  const std::size_t room = memory_limit() - std::min(memory_limit(), memory_in_use());
  return growth >= room / 2 && growth >= held_before / 16;
}

[[gnu::noinline]] void review_heap() {
  const std::ptrdiff_t held = memory_account.held();
  thread_heap.held_after_collection = std::min(thread_heap.held_after_collection, held);
  const auto held_before = static_cast<std::size_t>(std::max<std::ptrdiff_t>(thread_heap.held_after_collection, 0));
  const auto growth = static_cast<std::size_t>(held - thread_heap.held_after_collection);
  if (memory_account.refused || collection_pays(held_before, growth)) collect_cycles();
  thread_heap.next_review = memory_account.held() + static_cast<std::ptrdiff_t>(MemoryAccount::batch);
}

}  // namespace

class CycleCollector {
 public:
  void run() {
    count_outside_references();
    separate_garbage();
    free_garbage();
  }

 private:
  void count_outside_references() {
    for (Container* each = living_.first(); each != nullptr; each = living_.after(*each)) {
      each->outside_references_ = std::max<std::int64_t>(each->references(), 1);
    }
    for (Container* each = living_.first(); each != nullptr; each = living_.after(*each)) {
      for_each_referenced(*each, [](Container& referenced) {
        if (referenced.outside_references_ > 0) --referenced.outside_references_;
      });
    }
  }

  // The ring is its own work list: a container that proves reachable after all returns to its end.
  void separate_garbage() {
    for (Container* each = living_.first(); each != nullptr;) {
      const bool reachable = each->outside_references_ > 0;
      each->outside_references_ = reachable ? not_examined : presumed_garbage;
      if (reachable) for_each_referenced(*each, [this](Container& referenced) { mark_reachable(referenced); });
      Container* const next = living_.after(*each);
      if (!reachable) garbage_.take(*each);
      each = next;
    }
  }

  void mark_reachable(Container& container) {
    if (container.outside_references_ == presumed_garbage) living_.take(container);
    if (container.outside_references_ != not_examined) container.outside_references_ = 1;
  }

  void free_garbage() {
    while (Container* each = garbage_.first()) {
      const Ref<Container> hold(each);
      each->outside_references_ = not_examined;
      living_.take(*each);
      each->drop_references();
    }
  }

  ContainerRing& living_ = thread_heap.living;
  ContainerRing garbage_;
};

void* HeapObject::operator new(std::size_t size) {
  charge_memory(size + allocation_overhead);
  try {
    return ::operator new(size);
  } catch (...) {
    refund_memory(size + allocation_overhead);
    throw;
  }
}

// Inlined, it would look to g++ like a global delete of what the class allocated.
[[gnu::noinline]] void HeapObject::operator delete(void* memory, std::size_t size) {
  refund_memory(size + allocation_overhead);
  ::operator delete(memory);
}

void HeapObject::destroy() noexcept {
  constexpr int most_open_destructors = 32;
  Container* const container = as_container();
  if (container == nullptr) {
    delete this;
    return;
  }
  if (thread_heap.open_destructors == most_open_destructors) {
    thread_heap.dying.take(*container);
    return;
  }
  const bool outermost = thread_heap.open_destructors++ == 0;
  delete this;
  while (outermost && !thread_heap.dying.empty()) delete static_cast<HeapObject*>(thread_heap.dying.first());
  --thread_heap.open_destructors;
}

Container::Container() : outside_references_(not_examined) {
  thread_local const HeapCloser closer;
  thread_heap.living.take(*this);
}

Container::~Container() { ContainerRing::unlink(*this); }

void Container::leave_thread() { ContainerRing::unlink(*this); }

void collect_cycles() {
  CycleCollector().run();
  memory_account.refused = false;
  thread_heap.held_after_collection = memory_account.held();
}

void collect_cycles_if_due() {
  if (memory_account.held() > thread_heap.next_review || memory_account.refused) [[unlikely]] {
    review_heap();
  }
}

}  // namespace parse
