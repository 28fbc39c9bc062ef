// libFuzzer's target for the directive parser and its markers. The input is what
// follows `#pragma cobra`; it is tried before a statement and before loops.
#include "parse.h"
#include "rewrite/Rewrite.h"

namespace {

void analyse_and_rewrite(const cobra::test::unit &parsed) {
  const cobra::SourceRecord &record = parsed.directives.record();
  if (record.Directives.empty())
    return;
  cobra::Analysis facts = cobra::analyse(parsed.context, parsed.directives);
  if (!parsed.context.getDiagnostics().hasErrorOccurred())
    cobra::rewrite(parsed.context, parsed.preprocessor, record, facts,
                   /*Checked=*/false);
}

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
  cobra::test::parse(source, data[0] & 4 ? "input.cpp" : "input.c",
                     analyse_and_rewrite);
  return 0;
}
