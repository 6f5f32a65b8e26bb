# shellcheck shell=bash
# What the site is made of. Every way to build the editor goes through build_site.
# A PROFILE is one of Cargo.toml's: "quick" to work with, or "web" to release.

# shellcheck source=scripts/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

BINDGEN=$CACHE/target-tools/tool/diagrammar-bindgen

# compile PROFILE ARGUMENTS_OF_CARGO_BUILD...
compile() {
  # Side by side, since neither build keeps two cores busy throughout.
  cargo build --quiet --locked -p diagrammar-bindgen --profile tool --target-dir "$CACHE/target-tools" &
  local tool=$! status=0
  for_wasm cargo build --locked --target "$WASM" ${WASM_CONFIG:+--config "$WASM_CONFIG"} --profile "$@" || status=$?
  wait "$tool" && return "$status"
}

# add_module PROFILE MODULE FOLDER [NAME] adds NAME_bg.wasm and the script that loads it, NAME.js.
# They are kept, and made again only if what they are made from has changed.
add_module() {
  local module=$CACHE/target-web/$WASM/$1/$2.wasm kept=$CACHE/modules/$1/$2 name=${4:-$2} stamp
  stamp=$(cat "$module" "$BINDGEN" scripts/site.sh package-lock.json | cksum)
  if [[ $(cat "$kept/stamp" 2>/dev/null) != "$stamp" ]]; then
    rm -rf "$kept"
    "$BINDGEN" "$module" "$kept/files" "$name"
    if [[ $1 == web ]]; then
      # What counts is the gzipped size, which grows with inlining and shrinks with like beside like.
      node_modules/.bin/wasm-opt -Oz --skip-pass=inlining-optimizing --zero-filled-memory \
        --reorder-functions-by-name --strip-debug --strip-producers \
        "$kept/files/${name}_bg.wasm" -o "$kept/files/${name}_bg.wasm"
    fi
    echo "$stamp" >"$kept/stamp"
  fi
  mkdir -p "$3"
  cp -R "$kept/files/." "$3"
}

# finish_scripts PROFILE FOLDER
finish_scripts() (
  export NODE_PATH=$PWD/node_modules
  local esbuild=("$NODE_PATH/.bin/esbuild" --minify --log-level=warning --outbase=. --outdir=. --allow-overwrite)
  cd "$2" || exit
  if [[ $1 == web ]]; then
    find . \( -name '*.js' -o -name '*.css' \) ! -name service-worker.js -exec "${esbuild[@]}" {} +
  fi
  find . -name codemirror.js -exec "${esbuild[@]}" --bundle --format=esm \
    --banner:js="/*! CodeMirror. $(cat "$NODE_PATH/@codemirror/view/LICENSE") */" {} +
)

# Tells the service worker which files to keep, and gives it a version that changes with them.
stamp_service_worker() (
  local files version list
  cd "$1" || exit
  files=$(find . -type f ! -name service-worker.js | LC_ALL=C sort)
  version=$(echo "$files" | xargs cat | cksum | tr ' ' -)
  list=$(echo "$files" | tr '\n' ' ')
  sed -e "s|@VERSION@|$version|" -e "s|@FILES@|${list% }|" service-worker.js >stamped
  mv stamped service-worker.js
)

# build_site PROFILE FOLDER
build_site() {
  compile "$1" -p diagrammar-app --bins
  add_module "$1" diagrammar-app "$2"
  add_module "$1" diagrammar-worker "$2"
  cp -R www/. languages/examples "$2"
  finish_scripts "$1" "$2"
  stamp_service_worker "$2"
}

# build_dist PROFILE. A build that fails leaves the last one in place.
build_dist() {
  say "Building the editor into dist/. The first build takes several minutes."
  rm -rf dist.next
  build_site "$1" dist.next
  rm -rf dist
  mv dist.next dist
}

# build_npm_module FOLDER
build_npm_module() {
  # With the editor's library named too, the dependencies are the ones that it has had built.
  compile web -p diagrammar-npm -p diagrammar-app --lib
  add_module web diagrammar_npm "$1" core
}
