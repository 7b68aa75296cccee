#include "KOKKOS/totals.h"
#include "method/chunk_compute.h"

namespace mote {
namespace {

class PropertyChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax(
        "Each chunk's number of atoms, its number before compression, or a coordinate of its bin: a vector "
        "for one "
        "value, and otherwise an array.",
        {arg::id("chunk-ID"),
         arg::choice("value", {"count", "id", "coord1", "coord2", "coord3"}).repeated()});
  }

  PropertyChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context), names_(arguments["value"].words) {
    set_offer(names_.size() == 1 ? Offer{.vector_size = 0}
                                 : Offer{.array_columns = static_cast<int>(names_.size())});
    begin_run();
  }

  void begin_run() override { static_cast<void>(label_columns()); }

  std::vector<double> evaluate_vector() override { return evaluate_array().values; }

  Table evaluate_array() override {
    const std::vector<std::optional<int>> columns = label_columns();
    const std::vector<ChunkMember> members = chunks().members(group());
    const ChunkLayout& layout = chunks().layout();
    std::vector<Count> counts(layout.count);
    for (const ChunkMember& member : members) ++counts[member.chunk].value;
    comm().merge_each<Count>(counts);
    Table table{static_cast<int>(columns.size()), {}};
    for (int chunk = 0; chunk < layout.count; ++chunk) {
      for (const std::optional<int>& column : columns) {
        table.values.push_back(column ? layout.labels.at(chunk, *column)
                                      : static_cast<double>(counts[chunk].value));
      }
    }
    return table;
  }

 private:
  /// In ChunkLayout::labels; none for the count.
  [[nodiscard]] std::vector<std::optional<int>> label_columns() const {
    const std::vector<std::string> labels = chunks().label_names();
    std::vector<std::optional<int>> columns;
    for (const std::string& name : names_) {
      columns.emplace_back();
      if (name == "count") continue;
      const auto found = std::ranges::find(labels, name == "id" ? "OrigID" : 'C' + name.substr(1));
      if (found == labels.end()) {
        fail("the chunks of compute {} have no {}; define them with {}", chunks().id(), name,
             name == "id" ? "'compress yes'" : "bins of that many coordinates");
      }
      columns.back() = static_cast<int>(found - labels.begin());
    }
    return columns;
  }

  std::vector<std::string> names_;
};

const bool property_chunk_registered = register_compute<PropertyChunk>("property/chunk");

}  // namespace
}  // namespace mote
