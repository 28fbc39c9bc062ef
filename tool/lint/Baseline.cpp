// Baselines, and the fingerprints that they are made of. docs/ci.md has the
// format.
#include "lint/Reports.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SHA256.h"

using namespace llvm;

namespace cobra {
namespace {

constexpr int64_t BaselineVersion = 1;
constexpr size_t HashDigits = 24; // part of that format

} // namespace

void addFingerprints(MutableArrayRef<Finding> Findings, StringRef Root) {
  StringMap<unsigned> Seen;
  for (Finding &Each : Findings) {
    std::string Code = Each.Where.Text;
    erase_if(Code, isSpace);
    std::string Identity =
        join_items('\n', infoOf(Each.Broken).ID, relativePath(Each.Where, Root),
                   Each.Function, Code);
    std::string Hash =
        toHex(SHA256::hash(arrayRefFromStringRef(Identity)), /*LowerCase=*/true)
            .substr(0, HashDigits);
    Each.Fingerprint = Hash + ":" + std::to_string(++Seen[Hash]);
  }
}

void writeBaseline(ArrayRef<Finding> Findings, StringRef Root,
                   raw_ostream &Out) {
  json::OStream Json(Out, 2);
  Json.object([&] {
    Json.attribute("version", BaselineVersion);
    Json.attributeArray("findings", [&] {
      for (const Finding &Each : Findings)
        if (Each.Broken != Rule::Dangling)
          Json.value(json::Object{
              {"fingerprint", Each.Fingerprint},
              {"rule", infoOf(Each.Broken).ID},
              {"file", asUTF8(relativePath(Each.Where, Root))},
              {"function", asUTF8(Each.Function)},
              {"code", asUTF8(StringRef(Each.Where.Text).trim())}});
    });
  });
  Out << "\n";
}

Error applyBaseline(std::vector<Finding> &Findings, StringRef Path) {
  auto Reject = [&](const Twine &Why) {
    return createStringError("cannot use baseline '" + Path + "': " + Why);
  };
  auto Content = MemoryBuffer::getFile(Path);
  if (!Content)
    return Reject(Content.getError().message());
  StringRef Text = (*Content)->getBuffer();
  Text.consume_front("\xEF\xBB\xBF");
  Expected<json::Value> Parsed = json::parse(Text);
  if (!Parsed)
    return Reject("it is not JSON in UTF-8: " + toString(Parsed.takeError()));
  const json::Object *Top = Parsed->getAsObject();
  std::optional<int64_t> Version =
      Top ? Top->getInteger("version") : std::nullopt;
  if (Version && *Version != BaselineVersion)
    return Reject("it has version " + Twine(*Version) +
                  ", and this cobra-lint reads version " +
                  Twine(BaselineVersion));
  const json::Array *Listed = Version ? Top->getArray("findings") : nullptr;
  if (!Listed)
    return Reject("it was not written by --write-baseline");

  StringSet<> Known;
  for (const json::Value &Each : *Listed) {
    const json::Object *Entry = Each.getAsObject();
    std::optional<StringRef> Fingerprint =
        Entry ? Entry->getString("fingerprint") : std::nullopt;
    if (!Fingerprint)
      return Reject("one of its findings has no fingerprint");
    Known.insert(*Fingerprint);
  }
  erase_if(Findings, [&](const Finding &Each) {
    return Known.contains(Each.Fingerprint);
  });
  return Error::success();
}

} // namespace cobra
