// A function's control flow, reduced to the events that matter between a fork
// and its join.
#ifndef COBRA_ANALYSIS_SHARING_FLOWGRAPH_H
#define COBRA_ANALYSIS_SHARING_FLOWGRAPH_H

#include "analysis/sharing/Uses.h"

#include "llvm/ADT/STLFunctionalExtras.h"

namespace clang {
class CFG;
} // namespace clang

namespace cobra {

struct Event {
  enum Kinds : uint8_t {
    Step,    ///< nothing but a change of surroundings
    Mention, ///< Used is set
    Declare, ///< Variable is set
    Die,     ///< the same; Where is what ends its life
    Fork,    ///< Forked is set; for a loop, an iteration begins
    Join,
    Lock,
    Unlock,
    Exit ///< the end of the function
  } Kind;
  Surroundings Around;
  const clang::Stmt *Where;
  const clang::ValueDecl *Variable = nullptr;
  const Use *Used = nullptr;
  const TaskShape *Forked = nullptr;
  std::optional<unsigned> Handlers = {}; ///< the block where an exception goes
};

class FlowGraph {
public:
  FlowGraph(const Structure &Function, const UseList &Uses);

  /// False if Clang cannot build the function's control flow.
  bool isValid() const { return !Blocks.empty(); }

  struct Position {
    unsigned Block, Index;
  };

  /// None if the fork is in code that cannot run.
  std::optional<Position> positionOf(const TaskShape &Fork) const;
  llvm::ArrayRef<Position> locks() const { return Locks; }
  std::vector<Position>
  positionsOf(llvm::function_ref<bool(const Event &)> Test) const;
  const Event &at(Position Where) const {
    return Blocks[Where.Block].Events[Where.Index];
  }

  /// Visits the events after `From` on every path, each at most twice. A path
  /// ends where `Visit` returns false.
  void walk(Position From, llvm::function_ref<bool(const Event &)> Visit) const;

private:
  struct Block {
    std::vector<Event> Events;
    llvm::SmallVector<unsigned, 2> Successors;
  };
  void addJoinOnEdges(const clang::CFG &Graph, const Structure &Function,
                      const JoinPoint &Join);

  std::vector<Block> Blocks;
  llvm::DenseMap<const TaskShape *, Position> Forks;
  std::vector<Position> Locks;
};

} // namespace cobra

#endif
