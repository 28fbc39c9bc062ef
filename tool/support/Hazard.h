// What code may do that alone keeps its task from being shown idempotent.
#ifndef COBRA_SUPPORT_HAZARD_H
#define COBRA_SUPPORT_HAZARD_H

#include "llvm/ADT/StringRef.h"

namespace cobra {

enum class Hazard : uint8_t {
#define HAZARD(Name, Class, Words) Name,
#include "support/Hazards.def"
};

enum class HazardClass : uint8_t {
  SideEffect,  ///< it would happen twice
  UnknownCall, ///< it runs code that cannot be seen
  NotAnalysed  ///< it is beyond the analysis
};

struct HazardInfo {
  HazardClass Class;
  llvm::StringRef Words;
};

inline const HazardInfo &infoOf(Hazard Which) {
  static constexpr HazardInfo All[] = {
#define HAZARD(Name, Class, Words) {HazardClass::Class, Words},
#include "support/Hazards.def"
  };
  return All[static_cast<size_t>(Which)];
}

/// Whether it may make one task wait for another.
inline bool isLocking(Hazard Which) {
  return Which == Hazard::Lock || Which == Hazard::FileLock;
}

} // namespace cobra

#endif
