// Follows the address of a variable, to learn whether it outlasts the
// expression that takes it. Objects.cpp follows lvalues, Pointers.cpp follows
// pointers, and Callees.cpp takes either into the functions that are given it.
#ifndef COBRA_ANALYSIS_SHARING_CALLEES_H
#define COBRA_ANALYSIS_SHARING_CALLEES_H

#include "analysis/sharing/Use.h"
#include "support/Types.h"

#include "clang/AST/ParentMap.h"
#include "llvm/ADT/SetVector.h"

#include <map>

namespace cobra {

/// How many calls deep an address is followed.
constexpr unsigned DeepestCallee = 6;

struct CalleeUse {
  UseKind Kind = UseKind::None;
  bool Returned = false; ///< its result may have the address
};

/// What the functions of one translation unit do with the addresses that they
/// are given. It remembers its answers, or the work would multiply at each
/// level of calls. `Depth` is always that level.
class CalleeUses {
public:
  /// The most that a function does with a reference or a pointer; with `this`
  /// if `Given` is null.
  CalleeUse useIn(const clang::FunctionDecl &Definition,
                  const clang::ValueDecl *Given, unsigned Depth,
                  bool MayBeCopied = true);
  /// The same for the object of a method, or the closure of a lambda.
  CalleeUse useOfOwnObject(const clang::CXXMethodDecl &Definition,
                           unsigned Depth);
  /// The same for a reference, which counts as kept if it is returned.
  UseKind strongestUse(const clang::ValueDecl &Reference,
                       const clang::FunctionDecl &In, unsigned Depth);
  /// Whether making an object may leave a pointer to it somewhere.
  bool keepsOwnAddress(clang::QualType Type);
  /// Whether a library function that copies its arguments hands them to a
  /// constructor that may keep or change them.
  bool mayConstructKeeper(const clang::FunctionDecl &Callee, unsigned Depth);

private:
  bool keepsArguments(clang::QualType Type, unsigned Depth);
  bool anyKeepsArguments(llvm::ArrayRef<clang::TemplateArgument> Arguments,
                         unsigned Depth);

  std::map<std::tuple<const clang::ValueDecl *, const clang::FunctionDecl *,
                      unsigned, bool>,
           CalleeUse>
      Known;
  /// The classes of which keepsArguments is under way.
  llvm::DenseSet<const clang::CXXRecordDecl *> Asked;
};

/// One search for an address, through the code of one function.
struct AddressSearch {
  CalleeUses &Callees;
  const clang::ParentMap &Parents;
  /// A task could get a copy of the variable. If not, it is shared whatever the
  /// search finds, and the costly steps are left out.
  bool MayBeCopied = true;
  /// Calls followed so far. At 0, in the function that forks, the fields below
  /// are null.
  unsigned Depth = 0;
  /// The parameter that has the address, and where to note that it is returned.
  const clang::ValueDecl *Given = nullptr;
  bool *Returned = nullptr;
  const clang::FunctionDecl *Callee = nullptr;
  /// The parameter, and the callee's local pointers that get the address.
  llvm::SmallSetVector<const clang::ValueDecl *, 4> *Holders = nullptr;
};

/// What is done with an object. If that is all of a variable, `Variable` has
/// the result tell which part of it.
Use useOfObject(const clang::Expr &Object, const AddressSearch &In,
                const clang::ValueDecl *Variable = nullptr);
/// What is done through a pointer, or with it.
UseKind useOfPointer(const clang::Expr &Pointer, const AddressSearch &In);

/// Where one argument of a call goes.
struct Recipient {
  enum Kinds {
    Unknown, ///< code that cannot be seen, or the `...` of any function
    Same, ///< the parameter being searched for: the rest of its function tells
    TooDeep,
    Visible
  } Kind;
  const clang::FunctionDecl *Definition = nullptr;
  const clang::ParmVarDecl *Parameter = nullptr;
};
Recipient recipientOf(const clang::FunctionDecl *Callee, unsigned Index,
                      const AddressSearch &In);

/// Whether a callee that cannot be seen is given memory in which it could keep
/// a pointer. The system's libraries do so only where they are told to.
bool hasRoomForPointer(const clang::Expr &Call);

/// Whether a function puts a closure that it gets into a container or a
/// `std::function`.
bool mayStore(const clang::FunctionDecl &Definition, size_t Index,
              unsigned Depth);

} // namespace cobra

#endif
