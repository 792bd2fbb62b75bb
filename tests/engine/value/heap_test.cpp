// Memory is counted, bounded and given back, whatever the shape of the values.
#include <thread>

#include "engine/value/compare.hpp"
#include "engine/value/context.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/map.hpp"
#include "tests/catch.hpp"
#include "tests/engine/values.hpp"

namespace parse::testing {
namespace {

Value block_holding_itself(std::size_t ballast = 0) {
  Value block = Value::block({Value::string(std::string(ballast, 'x'))});
  block.as_block().items.push_back(block);
  return block;
}

Value deeply_nested(std::size_t depth) {
  Value block = Value::block();
  while (depth-- > 0) block = Value::block({block});
  return block;
}

// Two to the `depth` leaves, in `depth` blocks.
Value doubled(std::size_t depth) {
  Value block = Value::block();
  while (depth-- > 0) block = Value::block({block, block});
  return block;
}

std::size_t settled_memory() {
  collect_cycles();
  return memory_in_use();
}

TEST_CASE("a charge beyond the limit names the option and costs nothing") {
  const ScopedLimits limits(1000);
  const std::size_t before = memory_in_use();
  CHECK(error_of([] { charge_memory(1001); }).find("memory budget") != std::string::npos);
  CHECK(error_of([] { charge_memory(static_cast<std::size_t>(-1)); }).find("memory budget") != std::string::npos);
  charge_memory(1000);
  refund_memory(1000);
  CHECK(memory_in_use() == before);
}

TEST_CASE("a thread leaves nothing charged, its cycles included") {
  const std::size_t before = settled_memory();
  std::thread([] { block_holding_itself(100'000); }).join();
  CHECK(memory_in_use() == before);
}

TEST_CASE("values nested a million deep are copied and freed without recursion") {
  const std::size_t before = settled_memory();
  CHECK(deep_copy(deeply_nested(1'000'000)).items().size() == 1);
  CHECK(memory_in_use() == before);
}

TEST_CASE("the collector frees cycles through blocks, maps and contexts, and spares what is held") {
  const Value key = literal("key");
  const std::size_t before = settled_memory();
  Value held;
  {
    const auto context = make_ref<Context>();
    const Value map = make_map();
    held = Value::block({map, key.bound_to(*context, context->add(key.symbol()))});
    as_map(map).put(key, held);
    context->values[0] = map;
  }
  CHECK(settled_memory() > before);
  CHECK(molded_flat(held) == "[#[key: [...]] key]");
  held = Value();
  CHECK(settled_memory() == before);
}

TEST_CASE("garbage alone does not reach the memory limit") {
  collect_cycles();
  const ScopedLimits limits(400'000);
  CHECK(error_of([] {
          for (int round = 0; round < 2000; ++round) {
            block_holding_itself(10'000);
            collect_cycles_if_due();
          }
        }).empty());
}

TEST_CASE("values that hold themselves are molded, compared, copied and bound") {
  const Value block = block_holding_itself();
  const Value copy = deep_copy(block);
  CHECK(mold(block) == "[\"\" [...]]");
  CHECK(form(block) == " ...");
  CHECK(equal(block, copy, Equality::strict));
  CHECK(std::is_eq(order(block, copy)));
  CHECK(equal(copy.items()[1], copy, Equality::same));
  CHECK_FALSE(equal(block, copy, Equality::same));

  const auto context = make_ref<Context>();
  context->add(block.as_block().items.emplace_back(literal("word")).symbol());
  bind(block, *context);
  CHECK(block.items()[2].context() == context.get());
}

TEST_CASE("shared parts are not walked once for each way to them") {
  CHECK(equal(deep_copy(doubled(80)), doubled(80), Equality::loose));
  CHECK(describe(doubled(80)) == std::string(40, '[') + "...");
  const ScopedLimits limits(100'000);
  CHECK(error_of([] { mold(doubled(80)); }).find("memory budget") != std::string::npos);
}

TEST_CASE("recursion meets the depth limit, or the end of the stack before it") {
  const Value one = deeply_nested(500'000);
  const Value other = deeply_nested(500'000);
  for (const std::size_t depth : {std::size_t{50}, std::size_t{400'000}}) {
    const ScopedLimits limits(std::size_t{1} << 30, depth);
    CHECK(error_of([&] { mold(one); }).find("depth limit") != std::string::npos);
    CHECK(error_of([&] { equal(one, other, Equality::loose); }).find("depth limit") != std::string::npos);
    CHECK(current_depth() == 0);
  }
}

}  // namespace
}  // namespace parse::testing
