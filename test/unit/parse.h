// Has Clang parse a string, with Cobra's directives.
#ifndef COBRA_TEST_UNIT_PARSE_H
#define COBRA_TEST_UNIT_PARSE_H

#include "pragma/DirectiveIndex.h"
#include "pragma/Recorder.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/TextDiagnosticBuffer.h"
#include "clang/Tooling/Tooling.h"

namespace cobra::test {

struct unit {
  clang::ASTContext &context;
  clang::Preprocessor &preprocessor;
  const DirectiveIndex &directives;
  const clang::TextDiagnosticBuffer &diagnostics;
};

class parse_action : public clang::ASTFrontendAction {
public:
  explicit parse_action(llvm::function_ref<void(const unit &)> use)
      : use(use) {}

private:
  bool BeginSourceFileAction(clang::CompilerInstance &compiler) override {
    diagnostics = new clang::TextDiagnosticBuffer;
    compiler.getDiagnostics().setClient(diagnostics);
    recordSource(compiler.getPreprocessor(), record);
    return true;
  }
  std::unique_ptr<clang::ASTConsumer>
  CreateASTConsumer(clang::CompilerInstance &, llvm::StringRef) override {
    return std::make_unique<clang::ASTConsumer>();
  }
  void EndSourceFileAction() override {
    clang::CompilerInstance &compiler = getCompilerInstance();
    if (!compiler.getDiagnostics().hasErrorOccurred())
      use({compiler.getASTContext(), compiler.getPreprocessor(),
           DirectiveIndex(compiler.getASTContext(), record), *diagnostics});
  }

  llvm::function_ref<void(const unit &)> use;
  clang::TextDiagnosticBuffer *diagnostics = nullptr; // the compiler owns it
  SourceRecord record;
};

/// Calls `use` if the source has no errors. The name decides the language.
inline void parse(const std::string &source, const char *name,
                  llvm::function_ref<void(const unit &)> use) {
  clang::tooling::runToolOnCodeWithArgs(std::make_unique<parse_action>(use),
                                        source, {"-fno-caret-diagnostics"},
                                        name);
}

} // namespace cobra::test

#endif
