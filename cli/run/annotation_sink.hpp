// Gathers the labels of a piece, and writes it with them.
#pragma once

#include "cli/annotation/annotated.hpp"
#include "cli/run/job.hpp"
#include "cli/run/line_sinks.hpp"
#include "cli/run/recipe.hpp"

namespace parse::cli {

class AnnotationSink final : public LineSink {
 public:
  // The job must have the turn. `name` is its input's, as results show that.
  AnnotationSink(Sink& next, const Job& job, const Recipe& recipe, const std::string& name, io::Output& output);

  void annotation(Extent extent, std::span<const NamedPart> parts, bool matched) override;
  void finish() override;

 private:
  const Recipe& recipe_;
  io::Output& output_;
  AnnotatedPiece piece_;
};

}  // namespace parse::cli
