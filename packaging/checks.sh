# shellcheck shell=bash
# What the scripts that test the packages share. They set `repository` before they source it.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.com GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.com

fail() { echo "FAILED: $*" >&2; exit 1; }
passed() { echo "ok: $*"; }

# Enters a new project that has one literal to fix.
project() {
  mkdir "$work/$1" && cd "$work/$1" || exit
  cp "${repository:?}/fixtures/cases/theme.json" .
  echo '{ "tokens": "theme.json" }' > huelint.json
  echo 'a { color: red }' > a.css
}
is_fixed() { [ "$(cat)" = 'a { color: var(--danger) }' ]; }
fixes() { "$@" --fix > /dev/null && is_fixed < a.css; }
