#include "method/chunk_compute.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

/// As in LAMMPS, no atoms have the minimum 1e20.
struct ChunkMinimum {
  double value = 1e20;
  void merge(const ChunkMinimum& other) { value = std::min(value, other.value + 0.0); }  // no zero has a sign
};

class ReduceChunk final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("Reduces per-atom values within each chunk: one to a vector, several to an array.",
                  {arg::id("chunk-ID"), arg::choice("mode", {"sum", "min", "max"}),
                   arg::word("value").repeated().means("c_ID, f_ID, v_name, or a property such as vx")});
  }

  ReduceChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context),
        mode_(arguments["mode"].word()),
        values_(AtomValue::all_of(arguments["value"].words, context.quantities)) {
    set_offer(count() == 1 ? Offer{.vector_size = 0} : Offer{.array_columns = count()});
  }

  void begin_run() override {
    ChunkCompute::begin_run();
    for (const AtomValue& value : values_) value.check();
  }

  std::vector<double> evaluate_vector() override { return evaluate_array().values; }

  Table evaluate_array() override {
    // Between runs, both the chunks and the values may move the atoms to other rows.
    static_cast<void>(chunks().layout());
    const AtomColumns columns(values_, group());
    const std::vector<ChunkMember> members = chunks().members(group());
    return mode_ == "sum" ? sums(columns, members) : extremes(columns, members);
  }

 private:
  [[nodiscard]] int count() const { return static_cast<int>(values_.size()); }

  [[nodiscard]] Table sums(const AtomColumns& columns, const std::vector<ChunkMember>& members) const {
    ChunkSums sums(chunks().layout().count, count());
    for (int column = 0; column < count(); ++column) {
      const auto values = columns[column].read();
      for (const auto& [i, chunk] : members) sums.at(chunk, column).add(values[i]);
    }
    return sums.totals(comm());
  }

  [[nodiscard]] Table extremes(const AtomColumns& columns, const std::vector<ChunkMember>& members) const {
    const double sign = mode_ == "min" ? 1 : -1;
    std::vector<ChunkMinimum> least(chunks().layout().count * values_.size());
    for (int column = 0; column < count(); ++column) {
      const auto values = columns[column].read();
      for (const auto& [i, chunk] : members) least[chunk * values_.size() + column].merge({sign * values[i]});
    }
    comm().merge_each<ChunkMinimum>(least);
    Table table{count(), {}};
    for (const ChunkMinimum& minimum : least) table.values.push_back(sign * minimum.value + 0.0);
    return table;
  }

  std::string mode_;
  std::vector<AtomValue> values_;
};

const bool reduce_chunk_registered = register_compute<ReduceChunk>("reduce/chunk");

}  // namespace
}  // namespace mote
