#!/usr/bin/env bash
# test-npm.sh BINARY: packs the npm package around a built huelint, and uses it as a team would.
# Needs tests/node's tools, and the registry for the projects that it is installed in.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
HUELINT=$(realpath "$1")
export HUELINT NEXT_TELEMETRY_DISABLED=1
# shellcheck source=packaging/checks.sh
source "$repository/packaging/checks.sh"
node_test() { node --test "$repository/tests/node/$1.installed.js" > "$work/log" || fail "$2: $(cat "$work/log")"; passed "$2"; }

cd "$repository"
platform=$(node -p 'process.platform + "-" + process.arch')
main=$(packaging/npm/pack.mjs "$work/dist")
binary=$(packaging/npm/pack.mjs "$work/dist" "$platform" "$HUELINT")

project npm
echo '{ "lint-staged": { "*.css": "huelint --fix" } }' > package.json
# The other platforms' packages are on no registry, so no optional dependency is looked for.
npm install --silent --ignore-scripts --offline --omit=optional "$main" "$binary"
fixes node_modules/.bin/huelint || fail 'the packages for publishing'
passed 'the packages for publishing'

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

for tool in stylelint postcss-scss postcss-html tailwindcss; do ln -s "$repository/tests/node/node_modules/$tool" node_modules/; done
node_test stylelint 'the Stylelint plugin'
node_test delivery 'the runtime, Vite and PostCSS'
node_test projects "the README's install lines with npm and pnpm, and Next.js"
