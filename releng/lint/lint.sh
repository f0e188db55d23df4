#!/bin/sh
# Lints the shell, C, Python, JavaScript and CSS, and checks their format; with --fix, formats them and the Java.
# Maven's "checks" profile lints the Java.
set -eu
cd "$(dirname "$0")/../.."
tools=releng/lint/node_modules/.bin

# Runs a command on the files that match a pattern, if any do.
on_files() {
  pattern=$1
  shift
  find . \( -name .git -o -name target -o -name node_modules -o -name build -o -name out \) -prune -o -type f -print |
    grep -E "$pattern" | tr '\n' '\0' | xargs -0 -r "$@"
}

shell='(\.sh|/hms|\.ci/run)$'
if [ "${1:-}" = --fix ]; then
  on_files "$shell" shfmt -i 2 -w
  on_files '\.[ch]$' clang-format -i
  on_files '\.py$' black -q -l 120
  on_files '\.(m?js|css)$' "$tools/prettier" --print-width 120 --log-level warn --write
  mvn -B -q spotless:apply
else
  on_files "$shell" shfmt -i 2 -d
  on_files '\.[ch]$' clang-format --dry-run -Werror
  on_files '\.py$' black -q -l 120 --check --diff
  on_files '\.(m?js|css)$' "$tools/prettier" --print-width 120 --check
fi
on_files "$shell" shellcheck
on_files '\.m?js$' "$tools/eslint" --config releng/lint/eslint.config.mjs --max-warnings 0
on_files '\.py$' flake8 --max-line-length 120 --extend-ignore E203
on_files '\.py$' mypy --strict --ignore-missing-imports --cache-dir /dev/null --no-error-summary
