#pragma once

#include <optional>

#include "deck/operation.h"
#include "system/region.h"

namespace mote {

/// A formula of x, y, z and rmask() alone: all else in it has been replaced by its value at one moment. So a
/// kernel can evaluate it anywhere, and a restart file can hold it.
class PlaceFormula {
 public:
  /// The formula is a list of these, in postfix order.
  struct Instruction {
    enum class Kind { number, coordinate, region, operation };

    Kind kind = Kind::number;
    double number = 0;
    Operation operation = Operation::add;
    int first = 0;  ///< the axis, or the first of a region's terms
    int count = 0;  ///< of those terms, or of the operands

    bool operator==(const Instruction&) const = default;
    void keep(State& state);
  };

  static constexpr int deepest = 64;

  struct Kernel {
    Rows<const Instruction> instructions;
    Rows<const RegionTerm> regions;

    MOTE_INLINE double operator()(const Vec3& place) const {
      std::array<double, deepest + 2> stack;
      int size = 0;
      for (std::size_t k = 0; k < instructions.size(); ++k) {
        const Instruction& next = instructions[k];
        double value = next.number;
        if (next.kind == Instruction::Kind::coordinate) value = place[next.first];
        if (next.kind == Instruction::Kind::region)
          value = region_holds(&regions[next.first], next.count, place);
        if (next.kind == Instruction::Kind::operation) {
          stack[size] = stack[size + 1] = 0;
          size -= next.count;
          value = apply_keeping_errors(next.operation, stack[size], stack[size + 1], stack[size + 2]);
        }
        stack[size++] = value;
      }
      return stack[0];
    }
  };

  /// A formula in the memory that kernels reach.
  class OnDevice {
   public:
    /// The result lasts until the next call.
    Kernel load(const PlaceFormula& formula);

   private:
    Buffer<Instruction> instructions_;
    Buffer<RegionTerm> regions_;
  };

  explicit PlaceFormula(std::optional<double> constant = 0.0) {
    if (constant) add({.number = *constant});
  }

  void add(const Instruction& instruction);
  void add_region(const Region& region);

  /// None if it depends on the place.
  [[nodiscard]] std::optional<double> constant() const;

  bool operator==(const PlaceFormula& other) const;
  void keep(State& state);

 private:
  std::vector<Instruction> instructions_;
  std::vector<RegionTerm> regions_;
  int depth_ = 0;  // of the stack, after the instructions so far
};

using PlaceVector = std::array<PlaceFormula, 3>;

}  // namespace mote
