// What differs between LLVM 19 and 22 in setting up Clang.
#ifndef COBRA_DRIVER_COMPAT_H
#define COBRA_DRIVER_COMPAT_H

#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Frontend/Utils.h"
#include "llvm/Config/llvm-config.h"

#if LLVM_VERSION_MAJOR >= 22
#include "clang/Driver/CreateInvocationFromArgs.h"
#endif

static_assert(LLVM_VERSION_MAJOR >= 19, "Cobra needs LLVM 19 or later");

namespace cobra::compat {

using FileSystem = llvm::IntrusiveRefCntPtr<llvm::vfs::FileSystem>;

#if LLVM_VERSION_MAJOR >= 21

struct SilentDiagnostics {
  clang::DiagnosticOptions Options;
  llvm::IntrusiveRefCntPtr<clang::DiagnosticsEngine> Engine =
      new clang::DiagnosticsEngine(new clang::DiagnosticIDs, Options,
                                   new clang::IgnoringDiagConsumer);
};

inline bool hasValidTarget(clang::CompilerInvocation &Invocation,
                           clang::DiagnosticsEngine &Diags) {
  clang::TargetOptions Copy = Invocation.getTargetOpts();
  return llvm::IntrusiveRefCntPtr(
             clang::TargetInfo::CreateTargetInfo(Diags, Copy)) != nullptr;
}

inline std::unique_ptr<clang::CompilerInstance>
makeCompiler(std::shared_ptr<clang::CompilerInvocation> Invocation,
             const FileSystem &Files, llvm::raw_ostream &Errors) {
  auto Compiler =
      std::make_unique<clang::CompilerInstance>(std::move(Invocation));
  auto *Printer =
      new clang::TextDiagnosticPrinter(Errors, Compiler->getDiagnosticOpts());
#if LLVM_VERSION_MAJOR >= 22
  Compiler->createVirtualFileSystem(Files);
  Compiler->createDiagnostics(Printer);
  Compiler->createFileManager();
#else
  Compiler->createDiagnostics(*Files, Printer);
  Compiler->createFileManager(Files);
#endif
  return Compiler;
}

#else

struct SilentDiagnostics {
  llvm::IntrusiveRefCntPtr<clang::DiagnosticsEngine> Engine =
      new clang::DiagnosticsEngine(new clang::DiagnosticIDs,
                                   new clang::DiagnosticOptions,
                                   new clang::IgnoringDiagConsumer);
};

inline bool hasValidTarget(clang::CompilerInvocation &Invocation,
                           clang::DiagnosticsEngine &Diags) {
  auto Copy =
      std::make_shared<clang::TargetOptions>(Invocation.getTargetOpts());
  return llvm::IntrusiveRefCntPtr(
             clang::TargetInfo::CreateTargetInfo(Diags, Copy)) != nullptr;
}

inline std::unique_ptr<clang::CompilerInstance>
makeCompiler(std::shared_ptr<clang::CompilerInvocation> Invocation,
             const FileSystem &Files, llvm::raw_ostream &Errors) {
  auto Compiler = std::make_unique<clang::CompilerInstance>();
  Compiler->setInvocation(std::move(Invocation));
  auto *Printer =
      new clang::TextDiagnosticPrinter(Errors, &Compiler->getDiagnosticOpts());
#if LLVM_VERSION_MAJOR == 20
  Compiler->createDiagnostics(*Files, Printer);
#else
  Compiler->createDiagnostics(Printer);
#endif
  Compiler->createFileManager(clang::createVFSFromCompilerInvocation(
      Compiler->getInvocation(), Compiler->getDiagnostics(), Files));
  return Compiler;
}

#endif

} // namespace cobra::compat

#endif
