// Values that a query took as its rules say, but hardly as the user meant. One example of each kind is kept.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace parse::query {

class Oddities {
 public:
  // For text that is no number, where one was wanted. It counts if it looks like one, as "1,200" and "30ms" do.
  void note_text_for_number(std::string_view text);
  // For text that is a whole test. It counts if it reads as false.
  void note_text_for_test(std::string_view text);

  // The examples do not depend on the order.
  void add(const Oddities& other);
  std::vector<std::string> warnings() const;

 private:
  static void keep_least(std::optional<std::string>& example, std::string_view text);

  std::optional<std::string> number_;
  std::optional<std::string> test_;
};

}  // namespace parse::query
