#!/usr/bin/env bash
# Builds every package, installs each in an empty folder, and uses it as a team would.
# It tests the committed HEAD where git is the source. Needs maturin, pre-commit and tests/node's tools.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=packaging/checks.sh
source "$repository/packaging/checks.sh"
# One target folder, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=$repository/target PRE_COMMIT_HOME=$work/pre-commit

cd "$repository"
# Published packages use the `dist` profile. It only optimises more, and takes much longer to build.
cargo build --quiet --locked --release
packaging/test-npm.sh target/release/huelint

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
