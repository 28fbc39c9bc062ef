// How the lint points to code, and names it.
#include "lint/Places.h"

#include "support/Syntax.h"

#include "clang/AST/DeclCXX.h"
#include "clang/AST/Expr.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;

namespace cobra {

Place placeOf(SourceLocation Loc, const SourceManager &SM) {
  Loc = SM.getFileLoc(Loc);
  PresumedLoc Presumed = SM.getPresumedLoc(Loc);
  if (Presumed.isInvalid())
    return {"<unknown>", "", 1, 1, 0, ""};
  auto [File, Offset] = SM.getDecomposedLoc(Loc);
  StringRef Line =
      SM.getBufferData(File)
          .drop_front(Offset - (Presumed.getColumn() - 1))
          .take_until([](char Byte) { return Byte == '\n' || Byte == '\r'; });
  SmallString<128> Path(Presumed.getFilename());
  if (OptionalFileEntryRef Entry = SM.getFileEntryRefForID(File))
    Path = SM.getFileManager().getCanonicalName(*Entry);
  return {Presumed.getFilename(), Path.str().str(), Presumed.getLine(),
          Presumed.getColumn(),   Offset,           Line.str()};
}

SourceLocation anchor(const Site &Where) {
  const Stmt *Inner = Where.Calls.empty() ? Where.At : Where.Calls.front();
  bool IsSimple = isa<Expr, DeclStmt, ReturnStmt>(Where.Statement);
  return (IsSimple || !Inner ? Where.Statement : Inner)->getBeginLoc();
}

SourceLocation lastOwnPlace(const Site &Where, const SourceManager &SM) {
  SourceLocation Last = Where.At->getBeginLoc();
  for (const Stmt *Call : llvm::reverse(Where.Calls))
    if (isInSystemHeader(Last, SM))
      Last = Call->getBeginLoc();
  return Last;
}

std::string nameOf(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  if (Method && Method->getParent()->isLambda())
    return "a lambda";
  return quoted(Function.getNameAsString());
}

} // namespace cobra
