// The lint's rules, and the -W flags that turn them on and off. Clang cannot
// register new warning groups, so this does their job.
#ifndef COBRA_LINT_RULES_H
#define COBRA_LINT_RULES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <array>
#include <optional>

namespace cobra {

/// In the order of the rows in Rules.cpp, which is also that of findings at one
/// place.
enum class Rule {
  Idempotence,
  SideEffect,
  UnknownCall,
  Race,
  SerialLoop,
  Dangling
};
constexpr size_t RuleCount = 6;

struct RuleInfo {
  llvm::StringRef ID;
  llvm::StringRef Summary;
  llvm::StringRef Help;
};

llvm::ArrayRef<RuleInfo> allRules();
inline const RuleInfo &infoOf(Rule Which) {
  return allRules()[static_cast<size_t>(Which)];
}

enum class Severity { Ignored, Warning, Error };

class WarningOptions {
public:
  /// Whether a flag is about Cobra's rules alone, and so not for the compiler.
  static bool isOwnFlag(llvm::StringRef Flag);

  /// Takes any flag. False if it names a rule that does not exist.
  bool apply(llvm::StringRef Flag);

  Severity severityOf(Rule Which) const;

private:
  struct Setting {
    bool Enabled = true;
    std::optional<bool> IsError;
  };
  std::array<Setting, RuleCount> Settings;
  bool AllErrors = false, Silent = false;
};

} // namespace cobra

#endif
