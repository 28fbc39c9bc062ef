// Has Clang parse one input, with Cobra's directives.
#include "driver/FrontEnd.h"

#include "driver/Compat.h"
#include "driver/Installation.h"
#include "driver/Process.h"
#include "pragma/Recorder.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/ASTContext.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "clang/Serialization/ASTReader.h"
#include "llvm/Support/thread.h"

using namespace clang;

namespace cobra {
namespace {

/// Deep expressions make for deep recursion, in Clang and in the analysis.
constexpr unsigned StackSize = 512U << 20;

class Action : public ASTFrontendAction {
public:
  explicit Action(llvm::function_ref<void(const ParsedUnit &)> Use)
      : Use(Use) {}

private:
  class Consumer : public ASTConsumer {
  public:
    explicit Consumer(Action &Owner) : Owner(Owner) {}
    void HandleTranslationUnit(ASTContext &Context) override {
      Owner.Use({Context, Owner.getCompilerInstance().getPreprocessor(),
                 Owner.Record, DirectiveIndex(Context, Owner.Record)});
    }

  private:
    Action &Owner;
  };

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &Compiler,
                                                 StringRef) override {
    recordSource(Compiler.getPreprocessor(), Record);
    return std::make_unique<Consumer>(*this);
  }

  llvm::function_ref<void(const ParsedUnit &)> Use;
  SourceRecord Record;
};

/// What GCC's own headers, and glibc's once GCC has expanded them, need of
/// Clang.
const Words ForGCCHeaders = {"-D__malloc__(...)=__malloc__"};
const Words ForGCCOutput = {"-D_Float32=float",
                            "-D_Float64=double",
                            "-D_Float32x=double",
                            "-D_Float64x=long double",
                            "-D_Float128=__float128",
                            "-D__builtin_va_arg_pack()=0",
                            "-D__builtin_va_arg_pack_len()=0"};

Words driverLine(const ParseRequest &Request, bool WithMachine) {
  const CommandLine &Line = Request.Line;
  Words Result = {ownClang(Line.IsCXX)};
  llvm::append_range(Result, Line.select([&](const Argument &Each) {
    return llvm::is_contained({Role::SearchPath, Role::Definition,
                               Role::MacroInclude, Role::Toolchain,
                               Role::Other},
                              Each.Is) ||
           (WithMachine && Each.Is == Role::Machine);
  }));
  for (const std::string &Header :
       forcedHeaders(Line)) // the driver would look for a PCH
    llvm::append_range(Result, Words{"-Xclang", "-include", "-Xclang", Header});
  // OpenMP's directives are left to the real compiler, so the code under them
  // looks serial. A later version would have omp.h rely on them.
  if (Line.usesOpenMP())
    Result.emplace_back("-D_OPENMP=201511");
  if (Request.ForGCC)
    llvm::append_range(Result, ForGCCHeaders);
  if (Request.ForGCC && !Request.Input.needsPreprocessing())
    llvm::append_range(Result, ForGCCOutput);
  if (Request.Input.Value == "-")
    Result.insert(Result.begin() + 1, {"-iquote", "."});
  llvm::append_range(Result, Request.ExtraFlags);
  llvm::append_range(Result, preprocessorFlags());
  llvm::append_range(
      Result,
      Words{"-fsyntax-only", "-Wno-everything", "-w", "-x",
            StringRef(Request.Input.Language).starts_with("c++") ? "c++" : "c",
            Request.Input.Value});
  return Result;
}

/// The driver's complaints are about flags that only the real compiler knows.
std::shared_ptr<CompilerInvocation>
invocationFor(const ParseRequest &Request,
              const IntrusiveRefCntPtr<llvm::vfs::FileSystem> &Files) {
  std::shared_ptr<CompilerInvocation> Result;
  for (bool WithMachine : {true, false}) {
    Words Line = driverLine(Request, WithMachine);
    std::vector<const char *> Pointers;
    for (const std::string &Word : Line)
      Pointers.push_back(Word.c_str());
    compat::SilentDiagnostics Silent;
    CreateInvocationOptions Options;
    Options.Diags = Silent.Engine;
    Options.VFS = Files;
    Options.RecoverOnError = true;
    Result = createInvocation(Pointers, Options);
    if (Result && (!Request.Line.last(Role::Machine) ||
                   compat::hasValidTarget(*Result, *Silent.Engine)))
      break;
  }
  return Result;
}

ParseResult parseHere(const ParseRequest &Request,
                      llvm::function_ref<void(const ParsedUnit &)> Use) {
  IntrusiveRefCntPtr<llvm::vfs::FileSystem> Files(
      llvm::vfs::createPhysicalFileSystem().release());
  const std::string &Name = Request.Input.Value;
  if (!Request.Directory.empty() &&
      Files->setCurrentWorkingDirectory(Request.Directory))
    return {true, false, false,
            Name + ": error: cannot enter '" + Request.Directory + "'\n"};
  std::shared_ptr<CompilerInvocation> Invocation =
      invocationFor(Request, Files);
  if (!Invocation)
    return {true, false, false,
            Name + ": error: Clang cannot parse it with these flags\n"};

  Invocation->getFrontendOpts().DisableFree = false;
  for (const auto &[File, Text] : Request.Overrides)
    Invocation->getPreprocessorOpts().addRemappedFile(
        File, llvm::MemoryBuffer::getMemBufferCopy(Text, File).release());
  std::unique_ptr<llvm::MemoryBuffer> Piped;
  if (auto Content = Name == "-"
                         ? llvm::MemoryBuffer::getFile(makeRereadable(Name))
                         : nullptr;
      Content && *Content) {
    Piped = llvm::MemoryBuffer::getMemBufferCopy((*Content)->getBuffer(),
                                                 "<stdin>");
    FrontendInputFile &Input = Invocation->getFrontendOpts().Inputs.front();
    Input = FrontendInputFile(Piped->getMemBufferRef(), Input.getKind());
  }

  ParseResult Result{
      false, static_cast<bool>(Invocation->getDiagnosticOpts().ShowColors)};
  llvm::raw_string_ostream Errors(Result.Errors);
  Errors.enable_colors(Result.InColor);
  std::unique_ptr<CompilerInstance> Compiler =
      compat::makeCompiler(std::move(Invocation), Files, Errors);
  Compiler->setVerboseOutputStream(Errors);
  auto Noted = [&](const ParsedUnit &Unit) {
    Result.ReadAll = !Unit.Record.MissedHeader;
    Use(Unit);
  };
  Action Parse(Noted);
  Result.Failed = !Compiler->ExecuteAction(Parse) ||
                  Compiler->getDiagnostics().hasErrorOccurred();
  return Result;
}

} // namespace

bool ParsedUnit::hasErrors() const {
  return Context.getDiagnostics().hasErrorOccurred();
}

size_t ParsedUnit::countDirectives() const {
  return llvm::count_if(Record.Pragmas,
                        [](const auto &Entry) { return Entry.second.IsCobra; });
}

std::optional<std::string> checkEncoding(const ParseRequest &Request) {
  SmallString<128> Path(makeRereadable(Request.Input.Value));
  if (!Request.Directory.empty() && llvm::sys::path::is_relative(Path))
    Path = Request.Directory + "/" + Request.Input.Value;
  auto Content = llvm::MemoryBuffer::getFile(Path);
  StringRef Start = Content ? (*Content)->getBuffer().take_front(4) : "";
  if (!Start.starts_with("\xFF\xFE") && !Start.starts_with("\xFE\xFF") &&
      Start.count('\0') < 2)
    return {};
  return Request.Input.Value +
         ":1:1: error: this file is in UTF-16 or UTF-32; save it as UTF-8\n";
}

Words forcedHeaders(const CommandLine &Line) {
  Words Headers;
  for (const Argument &Each : Line.Arguments) {
    if (Each.Is == Role::ForcedInclude)
      Headers.push_back(Each.Value);
    if (Each.Is != Role::Precompiled)
      continue;
    FileManager Files({});
    std::string Source = ASTReader::getOriginalSourceFile(
        Each.Value, Files, RawPCHContainerReader(),
        *compat::SilentDiagnostics().Engine);
    if (!Source.empty() &&
        llvm::none_of(Line.Arguments, [&](const Argument &Other) {
          return Other.Is == Role::ForcedInclude &&
                 StringRef(Source).contains(
                     llvm::sys::path::filename(Other.Value));
        }))
      Headers.insert(Headers.begin(), Source);
  }
  return Headers;
}

ParseResult parse(const ParseRequest &Request,
                  llvm::function_ref<void(const ParsedUnit &)> Use) {
  ParseResult Result;
  llvm::thread(std::optional(StackSize), [&] {
    Result = parseHere(Request, Use);
  }).join();
  return Result;
}

} // namespace cobra
