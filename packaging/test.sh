#!/usr/bin/env bash
# Builds every package, installs each in an empty folder, and uses it as a team would.
# It tests the committed HEAD where git is the source. Needs maturin, pre-commit and tests/node's tools.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# One target folder, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=$repository/target PRE_COMMIT_HOME=$work/pre-commit
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.com GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.com

fail() { echo "FAILED: $*" >&2; exit 1; }
passed() { echo "ok: $*"; }

# Enters a new project that has one literal to fix.
project() {
  mkdir "$work/$1" && cd "$work/$1"
  cp "$repository/fixtures/cases/theme.json" .
  echo '{ "tokens": "theme.json" }' > huelint.json
  echo 'a { color: red }' > a.css
}
is_fixed() { [ "$(cat)" = 'a { color: var(--danger) }' ]; }
fixes() { "$@" --fix > /dev/null && is_fixed < a.css; }

cd "$repository"
# Published packages use the `dist` profile. It only optimises more, and takes much longer to build.
cargo build --quiet --locked --release
platform=$(node -p 'process.platform + "-" + process.arch')
main=$(packaging/npm/pack.mjs "$work/dist")
binary=$(packaging/npm/pack.mjs "$work/dist" "$platform" target/release/huelint)

project npm
echo '{ "lint-staged": { "*.css": "huelint --fix" } }' > package.json
# The other platforms' packages are on no registry, so no optional dependency is looked for.
npm install --silent --ignore-scripts --offline --omit=optional --legacy-peer-deps "$main" "$binary"
fixes node_modules/.bin/huelint || fail 'the npm package'
passed 'the npm package'

echo 'a { color: red }' > a.css
action() { HUELINT_ARGS=$1 GITHUB_ACTION_PATH=$repository RUNNER_TEMP=$work "$repository/packaging/github-action.sh"; }
action '' > annotations.txt && fail 'the Action passed a literal'
grep -q '^::error file=a.css,line=1' annotations.txt || fail 'the Action gave no annotation'
action '--ignore-pattern a.css --allow-empty-input' || fail 'the Action lost its arguments'
mkdir -p packages/web && cp a.css packages/web
(cd packages/web && action --fix > /dev/null && is_fixed < a.css) || fail 'the Action missed a hoisted package'
passed "the GitHub Action's script"

git init -q && git add a.css
"$repository/tests/node/node_modules/.bin/lint-staged" --quiet --no-stash
git show :a.css | is_fixed || fail lint-staged
passed lint-staged

for tool in stylelint postcss-scss postcss-html; do ln -s "$repository/tests/node/node_modules/$tool" node_modules/; done
node --test "$repository/tests/node/stylelint.installed.js" > plugin.log || fail "the Stylelint plugin: $(cat plugin.log)"
passed 'the Stylelint plugin'

for tool in next react react-dom; do ln -s "$repository/tests/node/node_modules/$tool" node_modules/; done
node --test "$repository/tests/node/delivery.installed.js" > delivery.log || fail "delivering the theme: $(cat delivery.log)"
passed 'the runtime, Next.js, Vite and PostCSS'

(cd "$repository/packaging/python" && maturin build --quiet --release --locked --out "$work/dist")
project wheel
python3 -m venv environment
environment/bin/pip install --quiet --disable-pip-version-check --no-index "$work"/dist/*.whl
fixes environment/bin/huelint a.css || fail 'the wheel'
passed 'the wheel'

(cd "$repository" && cargo package --quiet --locked --allow-dirty)
passed 'cargo package'

git clone -q "$repository" "$work/clone"
project cargo
cargo install --quiet --locked --git "file://$work/clone" --root installed
fixes installed/bin/huelint || fail 'cargo install --git'
passed 'cargo install --git'

project hook
git init -q
use_hook() {
  printf 'repos:\n  - repo: %s\n    rev: %s\n    hooks:\n      - id: %s\n' "$work/clone" "$(git -C "$work/clone" rev-parse HEAD)" "$1" > .pre-commit-config.yaml
  git add .
}
use_hook huelint
pre-commit install > /dev/null
git commit -qm literal > commit.log 2>&1 && fail 'the hook let a literal through'
grep -q 'Use var(--danger)' commit.log || fail "the hook failed for another reason: $(cat commit.log)"
rm commit.log
use_hook huelint-fix
git commit -qm literal > /dev/null 2>&1 && fail 'the fixing hook changed a file and passed'
git commit -qam fixed > /dev/null 2>&1 || fail 'the commit is stopped after the fix'
git show HEAD:a.css | is_fixed || fail 'the fixing hook'
passed 'pre-commit stops a commit, and passes it after the fix'
