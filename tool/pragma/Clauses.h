// The clauses that a fork can have, and the operators of a reduction.
#ifndef COBRA_PRAGMA_CLAUSES_H
#define COBRA_PRAGMA_CLAUSES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace cobra {

enum class ClauseKind {
#define CLAUSE(Kind, Name, Arguments, Place, Repeats) Kind,
#include "pragma/Clauses.def"
};

/// What stands in a clause's parentheses.
enum class ClauseArguments {
  None,
  LoopCount,          ///< a literal number
  Expression,         ///< one
  Variables,          ///< a list of names
  Sections,           ///< a list of objects, or of sections like `a[0 : n]`
  OperatorAndSections ///< the same after an operator and a colon
};

enum class ClausePlace { AnyFork, LoopOnly };

struct ClauseInfo {
  ClauseKind Kind;
  llvm::StringRef Name;
  ClauseArguments Arguments;
  ClausePlace Place;
  bool Repeats;
};

inline constexpr ClauseInfo AllClauses[] = {
#define CLAUSE(Kind, Name, Arguments, Place, Repeats)                          \
  {ClauseKind::Kind, Name, ClauseArguments::Arguments, ClausePlace::Place,     \
   Repeats},
#include "pragma/Clauses.def"
};

constexpr const ClauseInfo &infoOf(ClauseKind Kind) {
  return AllClauses[static_cast<size_t>(Kind)];
}
constexpr llvm::StringRef spelling(ClauseKind Kind) {
  return infoOf(Kind).Name;
}

enum class ReductionOp {
  Add,
  Multiply,
  BitAnd,
  BitOr,
  BitXor,
  And,
  Or,
  Min,
  Max
};

/// The numbers that an operator works on. Each kind includes those before it.
enum class Operands { Integer, Real, Complex };

struct ReductionInfo {
  ReductionOp Op;
  llvm::StringRef Name;
  llvm::StringRef NameInABI; ///< as COBRA_REDUCE takes it
  Operands Widest;
};

inline constexpr ReductionInfo AllReductions[] = {
    {ReductionOp::Add, "+", "ADD", Operands::Complex},
    {ReductionOp::Multiply, "*", "MULTIPLY", Operands::Complex},
    {ReductionOp::BitAnd, "&", "BIT_AND", Operands::Integer},
    {ReductionOp::BitOr, "|", "BIT_OR", Operands::Integer},
    {ReductionOp::BitXor, "^", "BIT_XOR", Operands::Integer},
    {ReductionOp::And, "&&", "AND", Operands::Real},
    {ReductionOp::Or, "||", "OR", Operands::Real},
    {ReductionOp::Min, "min", "MIN", Operands::Real},
    {ReductionOp::Max, "max", "MAX", Operands::Real},
};

constexpr const ReductionInfo &infoOf(ReductionOp Op) {
  const ReductionInfo &Row = AllReductions[static_cast<size_t>(Op)];
  assert(Row.Op == Op && "the rows are not in the order of the operators");
  return Row;
}
constexpr llvm::StringRef spelling(ReductionOp Op) { return infoOf(Op).Name; }
constexpr bool isMinOrMax(ReductionOp Op) {
  return Op == ReductionOp::Min || Op == ReductionOp::Max;
}

} // namespace cobra

#endif
