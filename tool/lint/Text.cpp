// Findings as a compiler prints them.
#include "lint/Finding.h"

#include "llvm/ADT/Twine.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace cobra {
namespace {

constexpr raw_ostream::Colors NoteColor = raw_ostream::CYAN;

/// Source can hold anything, and a terminal obeys control characters.
std::string printable(StringRef Text) {
  std::string Result = Text.str();
  for (char &Byte : Result)
    if (static_cast<unsigned char>(Byte) < ' ' || Byte == 0x7f)
      Byte = Byte == '\t' ? ' ' : '?';
  return Result;
}

size_t widthOf(StringRef Text) {
  int Width = sys::unicode::columnWidthUTF8(Text);
  return Width < 0 ? Text.size() : static_cast<size_t>(Width);
}

void printMessage(raw_ostream &Out, const Place &Where, StringRef Kind,
                  raw_ostream::Colors Color, const Twine &Message,
                  StringRef Insertion = "") {
  auto Styled = [&](raw_ostream::Colors In, bool Bold, const Twine &Text) {
    Out.changeColor(In, Bold) << Text;
    Out.resetColor();
  };
  Styled(raw_ostream::SAVEDCOLOR, /*Bold=*/true,
         printable(Where.File) + ":" + Twine(Where.Line) + ":" +
             Twine(Where.Column) + ": ");
  Styled(Color, /*Bold=*/true, Kind + ": ");
  Styled(raw_ostream::SAVEDCOLOR, /*Bold=*/Color != NoteColor,
         printable(Message.str()));
  std::string Line = printable(Where.Text), Number = std::to_string(Where.Line);
  size_t Margin = std::max<size_t>(Number.size(), 4) + 1;
  std::string Indent =
      std::string(Margin, ' ') + " | " +
      std::string(widthOf(StringRef(Line).take_front(Where.Column - 1)), ' ');
  Out << "\n"
      << right_justify(Number, Margin) << " | " << Line << "\n"
      << Indent;
  Styled(raw_ostream::GREEN, /*Bold=*/true, "^");
  if (!Insertion.empty()) {
    Out << "\n" << Indent;
    Styled(raw_ostream::GREEN, /*Bold=*/false, printable(Insertion.rtrim()));
  }
  Out << "\n";
}

} // namespace

void printText(const Finding &Found, raw_ostream &Out) {
  bool IsError = Found.Level == Severity::Error;
  StringRef Prefix = Found.Broken == Rule::Dangling ? ""
                     : IsError                      ? "-Werror,-W"
                                                    : "-W";
  printMessage(Out, Found.Where, IsError ? "error" : "warning",
               IsError ? raw_ostream::RED : raw_ostream::MAGENTA,
               Found.Message + " [" + Prefix + infoOf(Found.Broken).ID + "]");
  for (const Note &Each : Found.Notes)
    printMessage(Out, Each.Where, "note", NoteColor, Each.Message);
  if (Found.Cure)
    printMessage(Out, Found.Cure->Where, "note", NoteColor,
                 "add '" + StringRef(Found.Cure->Text).trim() + "'",
                 Found.Cure->Text);
}

} // namespace cobra
