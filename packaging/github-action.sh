#!/usr/bin/env bash
# The GitHub Action's one step. It uses the project's own huelint, or else builds this checkout.
set -euo pipefail
PATH="$PWD/node_modules/.bin:$PATH:$RUNNER_TEMP/huelint/bin"
if ! command -v huelint > /dev/null; then
  cargo install --quiet --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/huelint"
fi
read -r -d '' -a arguments <<< "$HUELINT_ARGS" || true
exec huelint check --formatter github ${arguments[@]+"${arguments[@]}"}
