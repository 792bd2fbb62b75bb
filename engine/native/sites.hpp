// What support functions know of their places in the rules. Sites hold no Value, so threads can share them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/code/closure.hpp"
#include "engine/rules/tree.hpp"
#include "engine/scan/finder.hpp"
#include "engine/scan/run_scanner.hpp"

namespace parse::native {

struct Site {
  virtual ~Site() = default;

  std::size_t number = 0;   // of its remembered stretch
  SourceLocation location;  // for an error that has none
};

struct SetSite : Site {
  CharSet set;
};

struct RunSite : Site {
  std::optional<RunScanner> scanner;
  std::size_t stop_map = 0;
};

struct MembersSite : Site {
  SetTables members;
  decltype(Kernels::pass_members) pass = kernels().pass_members;
};

// A rule or a loop whose results may be remembered. Its address is its key.
struct MemoSite : Site {
  bool repeatable = false;
  bool makes_nodes = false;
};

struct PassSite : Site {
  bool is_uniform = false;
};

struct LoopSite : Site {
  std::size_t loop = 0;  // among the scouted ones
};

struct SearchSite : MemoSite {
  std::optional<Finder> finder;
  std::size_t longest_shape = 0;
};

struct LabelSite : Site {
  std::uint32_t label = 0;
};

struct CallSite : Site {
  Constant name = Constant::none;
  bool left_recursive = false;
};

struct TerminalSite : Site {
  Constant value = Constant::none;  // a word, or the terminal itself
  bool exact_case = false;
};

struct CountsSite : Site {
  Constant least = Constant::none;
  Constant most = Constant::none;
};

struct WhileSite : Site {
  Constant keyword = Constant::none;
  Constant rule = Constant::none;
};

struct WordSite : Site {
  Constant word = Constant::none;
  std::size_t capture = 0;  // its number, if it has one
};

struct PatternSite : Site {
  struct Group {
    Constant word = Constant::none;
    std::optional<std::size_t> view;  // the number of its capture, if that may stay one
  };

  SharedPattern pattern;
  std::vector<Group> groups;  // none unless they are wanted
};

struct NumberSite : Site {
  NumberForm form = {};
};

struct GroupSite : Site {
  std::size_t group = 0;
};

struct CollectSite : WordSite {
  CollectMode mode = CollectMode::result;
};

struct ValueSite : Site {
  Constant value = Constant::none;
};

struct ParenSite : Site {
  code::CompiledParen paren;
};

struct CaptureParenSite : ParenSite {
  std::size_t capture = 0;
};

struct EditSite : Site {
  Constant source = Constant::none;  // none if the bytes are known
  std::optional<code::CompiledParen> paren;
  std::string bytes;
  Constant mark = Constant::none;
};

struct GuardSite : Site {
  std::vector<std::pair<Constant, WordRole>> assumptions;
  Constant rules = Constant::none;
  bool exact_case = false;
  bool under_loop = false;
  bool is_operand = false;
};

// See Handover.
struct HandoverSite : Site {
  Constant rest = Constant::none;
  bool matched = false;
  bool exact_case = false;
  bool exact_case_of_block = false;
  bool committed = false;
  bool under_loop = false;
};

struct ErrorSite : Site {
  std::optional<Error> error;
};

}  // namespace parse::native
