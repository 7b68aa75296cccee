#include "quantity/list_reader.h"

#include <algorithm>

#include "core/checksum.h"
#include "core/text.h"

namespace mote {
namespace {

std::uint64_t fingerprint_of_list(const Variable& list) {
  return fingerprint_of(fmt::format("{} {}", list.position, joined(list.words)));
}

}  // namespace

double ListReader::next(const std::string& name, Variables& variables) {
  const Variable& list = variables[name];
  if (!places_.contains(name)) places_[name] = {fingerprint_of_list(list), list.last + 1 - list.position};
  const std::string& word = list.words[std::min(list.position + places_[name].read++, list.last)];
  const std::optional<double> value = to_real(trimmed(word));
  if (!value) fail("variable {} has the line '{}', but a number is needed here", name, word);
  return *value;
}

bool ListReader::has_run_out() const {
  return std::ranges::any_of(places_,
                             [](const auto& place) { return place.second.read > place.second.length; });
}

std::int64_t ListReader::numbers_read() const {
  std::int64_t count = 0;
  for (const auto& [name, place] : places_) count += place.read;
  return count;
}

bool ListReader::is_current(Variables& variables) const {
  return std::ranges::all_of(places_, [&](const auto& place) {
    return variables.has(place.first) &&
           fingerprint_of_list(variables[place.first]) == place.second.fingerprint;
  });
}

void ListReader::Place::keep(State& state) {
  state("fingerprint", fingerprint);
  state("length", length);
  state("read", read);
  state.require(read >= 0 && read < std::numeric_limits<int>::max(), "read");
}

}  // namespace mote
