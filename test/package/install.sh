#!/usr/bin/env bash
# Installs the package outside the checkout, as a user would, and runs the worked example from it.
# The git URL gives the last commit.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_and_try() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{}' > package.json
  npm install --no-audit --no-fund "$2"
  echo DIR | npx --no-install c64cpm boot | grep 'HELLO    ASM'
  node --input-type=module -e "
    import { boot } from 'c64cpm';
    const cpm = await boot();
    console.log((await cpm.command('STAT')).output);
    await cpm.close();" | grep 'A: R/W'
  test -f node_modules/c64cpm/dist/index.d.ts
}

cd "$checkout"
npm pack --silent --pack-destination "$scratch" > /dev/null
packed=$(echo "$scratch"/c64cpm-*.tgz)
install_and_try packed "$packed"
install_and_try cloned "git+file://$checkout"

cp -r "$scratch/packed/node_modules/c64cpm/docs/example" "$scratch/example"
cd "$scratch/example"
test -f .github/workflows/test.yml
npm install --no-audit --no-fund --save-dev "$packed"
npm test
test -f coverage/reverse.asm.html

# The editor's manifest finds the adapter, and that finds its packages.
adapter=$(node -p "require('./node_modules/c64cpm/docs/editor/package.json').contributes.debuggers[0].program")
request='{"type":"request","seq":1,"command":"initialize","arguments":{}}'
printf 'Content-Length: %d\r\n\r\n%s' "${#request}" "$request" |
  node "node_modules/c64cpm/docs/editor/$adapter" dap | grep -o supportsStepBack

cp src/reverse.asm tested.asm
sed -i.old 's/^\(.\)mov.c,a/\1cpi 80 ! jc fits\n\1mvi a,79\n\1sta length\nfits:&/' src/reverse.asm
npm run -s coverage > untested.txt || true
grep 'not run: 25-26, ' untested.txt
mv tested.asm src/reverse.asm

sed -i.old 's/dcx.h/nop/' src/reverse.asm
status=0
npx --no-install c64cpm test tests > broken.txt || status=$?
test "$status" = 1
grep 'words.sub:7' broken.txt
echo 'The package works.'
