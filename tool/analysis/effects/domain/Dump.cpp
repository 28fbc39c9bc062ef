// The values of the analysis as text, for debugging and for tests.
#include "analysis/effects/domain/Dump.h"

#include "clang/AST/Decl.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cobra::effects {
namespace {

std::string nameOf(const Universe &World, const Region &In) {
  llvm::SmallVector<std::string> Choices;
  switch (In.Kind) {
  case Region::Local:
  case Region::Global:
  case Region::Function:
    return In.Decl ? In.Decl->getNameAsString() : "temporary";
  case Region::Foreign:
    return !In.Decl ? "foreign"
                    : (In.Decl->getType()->isPointerType() ? "*" : "") +
                          In.Decl->getNameAsString();
  case Region::Allocation:
    return "allocation";
  case Region::Ignored:
    return "ignored";
  case Region::AnyGlobal:
    return "any-global";
  case Region::Anywhere:
    return "anywhere";
  case Region::Pointee:
    return "*(" + toString(World, Value{In.Parent, In.Offset}) + ")";
  case Region::Below:
    return "below(" + nameOf(World, *In.Parent) + ")";
  case Region::Choice:
    for (const Alternative &Each : In.Choices)
      Choices.push_back(toString(World, Each.Target));
    return "(" + llvm::join(Choices, " | ") + ")";
  }
  llvm_unreachable("unknown kind of region");
}

llvm::StringRef nameOf(SymbolInfo::Kinds Kind) {
  switch (Kind) {
  case SymbolInfo::Opaque:
    return "s";
  case SymbolInfo::Content:
    return "content";
  case SymbolInfo::Base:
    return "address";
  case SymbolInfo::Floor:
    return "floor";
  case SymbolInfo::Truncated:
    return "quotient";
  case SymbolInfo::Operation:
    return "operation";
  case SymbolInfo::Select:
    return "select";
  case SymbolInfo::IsNonNegative:
    return "nonnegative";
  case SymbolInfo::IsZero:
    return "zero";
  case SymbolInfo::Both:
    return "both";
  case SymbolInfo::Presumed:
    return "presumed";
  }
  llvm_unreachable("unknown kind of symbol");
}

} // namespace

std::string toString(const Universe &World, const Poly &Number) {
  return Number.toString([&](Symbol Which) {
    const SymbolInfo &Info = World.info(Which);
    if (Info.Kind == SymbolInfo::Opaque)
      return (nameOf(Info.Kind) + llvm::Twine(Which)).str();
    llvm::SmallVector<std::string> Operands;
    if (Info.In)
      Operands.push_back(nameOf(World, *Info.In));
    for (const Poly &Each : Info.Operands)
      Operands.push_back(toString(World, Each));
    return (nameOf(Info.Kind) + "(" + llvm::join(Operands, ", ") + ")").str();
  });
}

std::string toString(const Universe &World, const Value &Of) {
  if (!Of.In)
    return toString(World, Of.Offset);
  return nameOf(World, *Of.In) +
         (Of.Offset.is(0) ? "" : " + " + toString(World, Of.Offset));
}

std::string toString(const Universe &World, const Access &Each) {
  return (Each.IsWrite ? "write " : "read ") + toString(World, Each.Size) +
         " at " + toString(World, Each.Address) +
         (Each.Covered ? ", covered" : "");
}

LLVM_DUMP_METHOD void Trace::dump(const Universe &World) const {
  for (const Access &Each : Accesses)
    llvm::errs() << toString(World, Each) << "\n";
  for (const Incident &Each : Incidents)
    llvm::errs() << "hazard: " << infoOf(Each.What).Words << "\n";
}

LLVM_DUMP_METHOD void State::dump() const {
  llvm::raw_ostream &Out = llvm::errs();
  if (Dead)
    Out << "dead\n";
  for (const Fact *Known = Facts; Known; Known = Known->Next)
    Out << "fact " << toString(*World, Known->NonNegative) << " >= 0\n";
  for (const auto &[In, Stores] : Cells)
    for (const Cell &Stored : Stores)
      Out << toString(*World, Value{In, Stored.Offset})
          << (Stored.isWeak() ? " may hold " : " holds ")
          << toString(*World, Stored.Content) << "\n";
  for (const Written &Each : Writes)
    Out << "written " << toString(*World, Each.Size) << " at "
        << toString(*World, Each.Start) << "\n";
}

} // namespace cobra::effects
