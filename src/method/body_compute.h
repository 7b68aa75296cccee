#pragma once

#include "collective/group_sums.h"
#include "modify/compute.h"

namespace mote {

/// A measurement of a group as one body.
class BodyCompute : public Compute {
 public:
  BodyCompute(const Identity& identity, const Context& context, Offer offer)
      : Compute(identity, context.system), body_(context.system, context.comm, identity.group.bit) {
    set_offer(std::move(offer));
  }

 protected:
  [[nodiscard]] const GroupBody& body() const { return body_; }

 private:
  GroupBody body_;
};

}  // namespace mote
