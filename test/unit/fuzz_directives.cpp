// libFuzzer's target for the directive parser and its markers. The input is what
// follows `#pragma cobra`; it is tried before a statement and before loops.
#include "pragma/Recorder.h"
#include "rewrite/Rewrite.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Tooling/Tooling.h"

namespace {

class analyse_and_rewrite : public clang::ASTFrontendAction {
  bool BeginSourceFileAction(clang::CompilerInstance &compiler) override {
    compiler.getDiagnostics().setClient(new clang::IgnoringDiagConsumer);
    cobra::recordSource(compiler.getPreprocessor(), record);
    return true;
  }
  std::unique_ptr<clang::ASTConsumer>
  CreateASTConsumer(clang::CompilerInstance &, llvm::StringRef) override {
    return std::make_unique<clang::ASTConsumer>();
  }
  void EndSourceFileAction() override {
    clang::CompilerInstance &compiler = getCompilerInstance();
    if (compiler.getDiagnostics().hasErrorOccurred() ||
        record.Directives.empty())
      return;
    cobra::DirectiveIndex directives(compiler.getASTContext(), record);
    cobra::Analysis facts =
        cobra::analyse(compiler.getASTContext(), directives);
    if (!compiler.getDiagnostics().hasErrorOccurred())
      cobra::rewrite(compiler.getASTContext(), compiler.getPreprocessor(),
                     record, facts);
  }

  cobra::SourceRecord record;
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0)
    return 0;
  std::string text(reinterpret_cast<const char *>(data) + 1, size - 1);
  // One line only: what Clang makes of arbitrary code is not under test.
  std::ranges::replace_if(
      text, [](char byte) { return byte == '\n' || byte == '\r'; }, ' ');
  const char *statements[] = {
      "s += a[0];", "int t = a[n];", "for (int i = 0; i < n; i++) a[i] = s;",
      "for (int i = 0; i < n; i++) for (int j = 0; j < 4; j++) b[i][j]++;"};
  std::string source = "#define N 2\nvoid f(int n, int *a, double b[][4]) "
                       "{\nlong s = 0;\n#pragma cobra " +
                       text + " \n" + statements[data[0] % 4] + "\n}\n";
  clang::tooling::runToolOnCodeWithArgs(std::make_unique<analyse_and_rewrite>(),
                                        source, {"-fno-caret-diagnostics"},
                                        data[0] & 4 ? "input.cpp" : "input.c");
  return 0;
}
