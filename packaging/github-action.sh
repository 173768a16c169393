#!/usr/bin/env bash
# The GitHub Action's one step. It uses the project's own huelint, or else builds this checkout.
# Nothing is added to PATH, where the colon of a Windows drive would split an entry in two.
set -euo pipefail

find_huelint() {
  # A workspace's packages are installed in a folder above it.
  local folder=$PWD
  while true; do
    [ -x "$folder/node_modules/.bin/huelint" ] && echo "$folder/node_modules/.bin/huelint" && return
    [ "$folder" = "$(dirname "$folder")" ] && break
    folder=$(dirname "$folder")
  done
  command -v huelint || echo "$RUNNER_TEMP/huelint/bin/huelint"
}

huelint=$(find_huelint)
if ! [ -x "$huelint" ]; then
  cargo install --quiet --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/huelint"
fi
read -r -d '' -a arguments <<< "$HUELINT_ARGS" || true
exec "$huelint" check --formatter github ${arguments[@]+"${arguments[@]}"}
