// A peer of the benchmark: validates a mapped file with PEGTL's own JSON grammar. The exit status is the verdict.
#include <tao/pegtl.hpp>
#include <tao/pegtl/contrib/json.hpp>

namespace pegtl = tao::pegtl;

int main(int count, char** arguments) {
  if (count != 2) return 2;
  // Lazy tracking counts no lines, which is PEGTL's fastest form.
  pegtl::mmap_input<pegtl::tracking_mode::lazy> input(arguments[1]);
  return pegtl::parse<pegtl::seq<pegtl::json::text, pegtl::eof>>(input) ? 0 : 1;
}
