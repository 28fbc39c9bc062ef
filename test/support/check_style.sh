#!/bin/bash
# check_style.sh BUILD [FILE...]: the formatters and linters, on the files named
# or on all that git knows.
set -euo pipefail
build=$1
shift
files=("$@")
(($#)) || mapfile -t files < <(git ls-files --cached --others --exclude-standard)

# those PATTERN [EXCEPT]: the files that match and still exist, one to a line.
those() {
  local file
  for file in "${files[@]}"; do
    [[ $file =~ $1 && ! $file =~ ${2:-^$} && -f $file ]] && echo "$file"
  done
  true
}
failed=0
# check NAME COMMAND...: runs it on the files that come in on standard input.
check() {
  echo "== $1"
  xargs --no-run-if-empty --delimiter='\n' "${@:2}" || failed=1
}

# These inputs are wrong, or oddly written, on purpose.
odd='^test/(pragma|rewrite|lint|analysis|driver|check)/'
check clang-format clang-format-19 --dry-run --Werror < <(those '\.(c|cpp|h|hpp)$' "$odd")
check shellcheck shellcheck < <(those '\.sh$|^dev$|^\.ci/run$')
check flake8 flake8 < <(those '\.py$')
check mypy mypy --strict --ignore-missing-imports --cache-dir="$build/mypy" \
  < <(those '^test/bench/.*\.py$')

# Clang's headers take far longer to check than a file that includes them, so
# each folder of the tool, and of its unit tests, is checked as one translation unit.
whole='^tool/.*/|^test/unit/analysis/'
folders=$build/tidy
rm -rf "$folders" && mkdir "$folders"
while read -r file; do
  folder=${file%/*}
  echo "#include \"$PWD/$file\" // NOLINT" >>"$folders/${folder//\//-}.cpp"
done < <(those "($whole).*\\.cpp$")

read -ra llvm_flags <<<"$(llvm-config-19 --cppflags)"
common=(-I runtime -I runtime/include -I tool -I test/bench -isystem "$build/runtime/check/include"
  -D_GNU_SOURCE -D_COBRA -w
  -DCOBRA_{VERSION,CLANG,BINDIR,LIBDIR,INCLUDEDIR,LIBEXECDIR,MULTIARCH}'=""'
  -DGTEST_HAS_CXXABI_H_=0 -isystem "/usr/lib/$(gcc -print-multiarch)/openmpi/include"
  "${llvm_flags[@]/#-I/-idirafter}")
tidy=(--max-procs="$(nproc)" -I '{}' clang-tidy-19 --quiet '{}' --)
check "clang-tidy, C++" "${tidy[@]}" -std=gnu++20 "${common[@]}" \
  < <(find "$folders" -type f && those '\.cpp$' "$odd|$whole")
check "clang-tidy, C" "${tidy[@]}" -std=gnu2x "${common[@]}" < <(those '\.c$' "$odd")
exit "$failed"
