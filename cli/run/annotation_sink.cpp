#include "cli/run/annotation_sink.hpp"

#include "io/formats/colors.hpp"

namespace parse::cli {

AnnotationSink::AnnotationSink(Sink& next, const Job& job, const Recipe& recipe, const std::string& name,
                               io::Output& output)
    : LineSink(next),
      recipe_(recipe),
      output_(output),
      piece_{.input = job.piece->text(),
             .first_line = job.piece->first_line(),
             .first_byte = job.first_byte,
             .separator = recipe.settings.separator,
             .width = recipe.write.width,
             .color = recipe.write.color} {
  if (recipe.write.file_names && job.piece->number() == 1)
    output.write_line(io::painted(io::colors::file_name, name, piece_.color) + ':', '\n');
}

void AnnotationSink::annotation(Extent extent, std::span<const NamedPart> parts, bool matched) {
  if (recipe_.hides_top_rule && parts.size() > 1 && parts.back().extent == extent)
    parts = parts.first(parts.size() - 1);
  Labels& labels = piece_.labels;
  const std::size_t first = labels.size();
  add_labels(parts, extent, piece_.input, labels);

  const bool is_labelled = labels.size() > first;
  const bool goes_without_saying = recipe_.whole() && !recipe_.settings.prefix && is_labelled;
  if (!matched || extent.size() == 0 || goes_without_saying || (is_labelled && labels[first].extent == extent)) return;
  for (Label& inner : std::span(labels).subspan(first)) ++inner.depth;
  labels.insert(labels.begin() + static_cast<std::ptrdiff_t>(first), {extent, 0, "match"});
}

void AnnotationSink::finish() {
  recipe_.read.binary ? write_annotated_bytes(piece_, output_) : write_annotated_text(std::move(piece_), output_);
}

}  // namespace parse::cli
