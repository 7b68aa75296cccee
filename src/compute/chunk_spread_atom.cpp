#include "method/chunk_compute.h"
#include "method/host_columns.h"
#include "quantity/quantities.h"

namespace mote {
namespace {

class ChunkSpread final : public ChunkCompute {
 public:
  static Syntax syntax() {
    return Syntax("Gives each atom the values of its chunk.",
                  {arg::id("chunk-ID"), arg::word("value").repeated().means(
                                            "a vector or a column with a row for each chunk: c_ID, c_ID[i], "
                                            "f_ID or f_ID[i]")});
  }

  ChunkSpread(const Identity& identity, const Arguments& arguments, const Context& context)
      : ChunkCompute(identity, arguments, context), quantities_(context.quantities) {
    for (const std::string& name :
         quantities_.expand_wildcards(arguments["value"].words, Quantities::Shape::vector)) {
      references_.push_back(Reference::require(name));
    }
    set_offer({.atom_columns = references_.size() == 1 ? 0 : static_cast<int>(references_.size())});
    begin_run();
  }

  void begin_run() override {
    ChunkCompute::begin_run();
    for (const Reference& reference : references_) quantities_.check(reference, Quantities::Shape::vector);
  }

  void evaluate_per_atom(AtomTable& table) override {
    std::vector<std::vector<double>> columns;
    for (const Reference& reference : references_) columns.push_back(quantities_.vector(reference));
    const std::vector<ChunkMember> members = chunks().members(group());
    Table rows = zero_table(system().particles.count(), static_cast<int>(columns.size()));
    for (const auto& [i, chunk] : members) {
      for (int column = 0; column < rows.columns; ++column) {
        if (chunk < std::ssize(columns[column])) rows.at(i, column) = columns[column][chunk];
      }
    }
    assign_rows(table, rows);
  }

 private:
  Quantities& quantities_;
  std::vector<Reference> references_;
};

const bool chunk_spread_atom_registered = register_compute<ChunkSpread>("chunk/spread/atom");

}  // namespace
}  // namespace mote
