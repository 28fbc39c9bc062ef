// The lint's rules, and the -W flags that turn them on and off.
#include "lint/Rules.h"

using llvm::StringRef;

namespace cobra {
namespace {

constexpr RuleInfo Rules[] = {
    {"cobra-idempotence", "A task overwrites a value that it has read.",
     "Run again after a fault, the task would read its own output, so it is "
     "not restartable. Write to other memory, or add reduction(...) or "
     "preserve(...)."},
    {"cobra-side-effect", "A task does something that cannot be undone.",
     "I/O, locks, atomic updates, volatile accesses and freeing would happen "
     "twice, so the task is not restartable. Move them out of the task, or "
     "mark it 'once'."},
    {"cobra-unknown-call",
     "A task does something whose effects cannot be seen.",
     "The task is not restartable. Put '#pragma cobra idempotent' before the "
     "callee's declaration, or vouch for the task with the 'idempotent' "
     "clause."},
    {"cobra-race", "A task and the code beside it use the same memory.",
     "The result depends on timing. Join first, use reduction(...), or give "
     "each task its own variable."},
    {"cobra-serial-loop", "A plain fork stands before a loop.",
     "The whole loop becomes one task. Write 'fork for' to make each iteration "
     "a task, or put braces around the loop if one task is what you want."},
    {"cobra-dangling", "A local dies while a task may still use it.",
     "Join before the end of its block, declare it further out, or copy it "
     "with firstprivate(...)."},
};

static_assert(std::size(Rules) == RuleCount);

/// The parts of -W[no-][error=]GROUP.
struct Flag {
  explicit Flag(StringRef Text) : Group(Text) {
    if (!Group.consume_front("-W"))
      Group = "";
    Negated = Group.consume_front("no-");
    AboutErrors = Group.consume_front("error=");
  }
  StringRef Group;
  bool Negated, AboutErrors;
};

} // namespace

llvm::ArrayRef<RuleInfo> allRules() { return Rules; }

bool WarningOptions::isOwnFlag(StringRef Text) {
  StringRef Group = Flag(Text).Group;
  return Group == "cobra" || Group.starts_with("cobra-");
}

bool WarningOptions::apply(StringRef Text) {
  Flag Parsed(Text);
  Silent |= Text == "-w" || Text == "--no-warnings";
  if (Parsed.Group == "error")
    AllErrors = !Parsed.Negated;
  if (!isOwnFlag(Text))
    return true;
  bool Known = false;
  for (size_t Index = 0; Index < RuleCount; ++Index) {
    if (Parsed.Group != "cobra" && Parsed.Group != Rules[Index].ID)
      continue;
    Known = true;
    if (Parsed.AboutErrors)
      Settings[Index].IsError = !Parsed.Negated;
    if (!Parsed.AboutErrors || !Parsed.Negated)
      Settings[Index].Enabled = !Parsed.Negated;
  }
  return Known;
}

Severity WarningOptions::severityOf(Rule Which) const {
  const Setting &Chosen = Settings[static_cast<size_t>(Which)];
  if (Which == Rule::Dangling)
    return Severity::Error;
  if (Silent || !Chosen.Enabled)
    return Severity::Ignored;
  return Chosen.IsError.value_or(AllErrors) ? Severity::Error
                                            : Severity::Warning;
}

} // namespace cobra
