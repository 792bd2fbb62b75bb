#include "cli/run/query_run.hpp"

#include "cli/advice/doubts.hpp"
#include "cli/report/faults.hpp"
#include "cli/text/text.hpp"
#include "engine/query/names.hpp"
#include "engine/value/mold.hpp"

namespace parse::cli {
namespace {

class WriterSink final : public Sink {
 public:
  explicit WriterSink(io::ResultWriter* writer) : writer_(writer) {}
  void row(const Row& row) override { writer_->row(row); }

 private:
  io::ResultWriter* writer_;
};

std::string without_quotes(std::string_view line) {
  std::string bare(line);
  std::erase(bare, '"');
  return bare;
}

}  // namespace

QueryRun::QueryRun(Runtime& runtime, const Options& options, const Recipe& recipe, const RuleScan& scan,
                   const UserProgram& program)
    : runtime_(runtime),
      scan_(scan),
      request_(make_request(options, recipe)),
      foreseen_(make_layout(options, recipe, scan, program)) {
  const std::unique_ptr<BoundQuery> bound = bind(runtime, foreseen_);
  if (bound->query.is_ready()) examine(bound->query);
  if (foreseen_.certainty == Certainty::awaited) return;
  settled_ = foreseen_;
  adopt(runtime, bound->query);
}

void QueryRun::adopt(Runtime& runtime, query::Query& settled) {
  note_doubts(runtime, settled.scope());
  gathering_ = std::make_unique<query::Gathering>(settled.destination());
  is_settled_ = true;
}

void QueryRun::note_doubts(Runtime& runtime, const query::Scope& scope) {
  for (const Error& doubt : scope.doubts) doubts_.emplace_back(error_report(doubt)).kind = Report::Kind::warning;
  for (const Value& rules : scope.matched_rules)
    std::ranges::copy(doubts_about(runtime, RuleScan(runtime, rules, false)), std::back_inserter(doubts_));
}

void QueryRun::examine(query::Query& query) {
  const CodeScan& code = query.scope().scan();
  word_of_rules_.clear();
  for (const Value& word : code.mentioned_words()) {
    if (word.context() != nullptr) continue;
    if (code.sets(word) && scan_.names(word) && !scan_.code().is_opaque())
      query::refuse_query(word.location(),
                          concat("the rules use ", word.symbol().name(), ", so the query cannot set it"));
    if (scan_.is_variable(word)) word_of_rules_ = word.symbol().name();
  }
}

// The scan belongs to the first thread. Others run only if the query reads no word of the rules.
std::unique_ptr<BoundQuery> QueryRun::bind(Runtime& runtime, const query::Layout& layout) const {
  const auto is_set_by_rules = [&](const Value& word) { return &runtime == &runtime_ && scan_.sets(word); };
  return std::make_unique<BoundQuery>(runtime, request_, layout, is_set_by_rules);
}

std::string QueryRun::obstacle_to_threads(const CodeScan& later) {
  const std::unique_ptr<BoundQuery> bound = bind(runtime_, is_settled_ ? settled_ : foreseen_);
  if (!bound->query.is_ready()) return "";
  examine(bound->query);
  if (reads_words_of_rules()) return concat("the query reads ", word_of_rules_, ", which the rules set");
  for (const Value& word : bound->query.scope().words_set()) {
    if (word.context() == nullptr && later.may_read(word)) return concat("code reads ", describe(word), " at the end");
  }
  return bound->query.scope().dependence();
}

void QueryRun::settle(Runtime& runtime, std::vector<std::string> names, std::optional<std::string_view> header_line) {
  settled_ = foreseen_;
  if (foreseen_.has_header) {
    settled_.names = std::move(names);
    settled_.most_fields = settled_.names.size();
  } else {
    std::erase_if(
        names, [&](const std::string& name) { return name.empty() || std::ranges::count(foreseen_.names, name) > 0; });
    settled_.names_cells = foreseen_.names_cells && !(names.empty() && foreseen_.names.empty());
    settled_.names.insert(settled_.names.end(), names.begin(), names.end());
  }
  const bool is_open =
      !foreseen_.has_header && !foreseen_.has_columns && (settled_.names_cells || !foreseen_.names_cells);
  settled_.certainty = is_open ? Certainty::open : Certainty::closed;
  header_line_ = header_line;
  adopt(runtime, bind(runtime, settled_)->query);
}

bool QueryRun::is_like_first_header(std::string_view line) const {
  return !header_line_ || without_quotes(line) == without_quotes(*header_line_);
}

std::unique_ptr<query::Gathering> QueryRun::make_gathering() const {
  return std::make_unique<query::Gathering>(gathering_->destination());
}

void QueryRun::absorb(query::Gathering& later, io::ResultWriter* writer) {
  WriterSink output(writer);
  gathering_->absorb(later, output);
}

void QueryRun::note_findings(query::Scope& scope) {
  const std::scoped_lock lock(noting_);
  oddities_.add(scope.oddities);
  for (const query::Field& field : scope.fields()) {
    if (field.kind == query::Field::Kind::named && field.was_read) was_found_[field.label] |= field.was_found;
  }
}

void QueryRun::note_cut_short(const std::string& input) {
  doubts_.push_back(
      {.kind = Report::Kind::warning, .message = "only the records before the mismatch have counted", .name = input});
}

void QueryRun::begin_output(io::ResultWriter* writer) {
  if (request_.gives_rows && is_settled_ && !request_.has_totals() && !request_.sorts()) write_header(*writer);
}

void QueryRun::write_header(io::ResultWriter& writer) {
  if (std::exchange(has_begun_output_, true)) return;
  if (request_.prints_as_read && header_line_) {
    const Cell line = text_cell(*header_line_);
    writer.row({{&line, 1}, true});
  } else if (!gathering_->columns().empty()) {
    writer.announce(gathering_->columns());
  }
}

// No name is known, and none can be refused.
void QueryRun::settle_without_input() {
  settled_ = foreseen_;
  settled_.certainty = Certainty::open;
  gathering_ = std::make_unique<query::Gathering>(bind(runtime_, settled_)->query.destination());
}

void QueryRun::finish(io::ResultWriter* writer, Console& console) {
  if (!is_incomplete_ && !is_settled_) settle_without_input();
  if (!is_incomplete_ && writer != nullptr && (request_.has_totals() || request_.sorts())) {
    const std::unique_ptr<BoundQuery> bound = bind(runtime_, settled_);
    WriterSink output(writer);
    writer->begin_input("");
    write_header(*writer);
    bound->query.finish(*gathering_, output);
    writer->end_input(false);
    note_findings(bound->query.scope());
    for (const std::string& warning : writer->take_warnings()) console.warn(warning);
  }
  for (const Report& doubt : doubts_) console.say(doubt);
  if (!is_incomplete_) warn(console);
}

void QueryRun::warn(Console& console) const {
  for (const std::string& warning : oddities_.warnings()) console.warn(warning);
  if (settled_.certainty != Certainty::open) return;
  for (const auto& [label, was_found] : was_found_) {
    const bool is_path = label.find('/') != std::string::npos;
    if (!was_found)
      console.warn(concat("found no record with the field ", label,
                          is_path ? "" : query::advice_on_name(label, settled_.names)));
  }
}

}  // namespace parse::cli
