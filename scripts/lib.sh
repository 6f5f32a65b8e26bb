# shellcheck shell=bash
# Shared by the scripts: finds or installs what they need.
# Build products go to the user's cache folder, so a fresh clone reuses them.

CACHE=${DIAGRAMMAR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/diagrammar}
WASM=wasm32-unknown-unknown
DEBIAN_RUST=(rustc-web cargo-web rust-web-src lld-22)
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

have() { command -v "$1" >/dev/null; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the Debian packages that are missing.
debian_install() {
  have apt-get || fail "Install $* with your system's package manager, then run this again."
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *'ok installed' ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "Installing the Debian packages ${missing[*]}"
  [[ ${apt_updated:-} ]] || as_root apt-get update -qq
  apt_updated=yes
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}"
}

# need COMMAND PACKAGE...
need() { have "$1" || debian_install "${@:2}"; }

has_wasm_target() { [[ -d $(rustc --print target-libdir --target "$WASM" 2>/dev/null) ]]; }

# Debian 12 offers a Rust that can build its own standard library for WebAssembly.
is_debian_12() { grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; }

# Sets WASM_ENV to the variables under which cargo builds for WebAssembly.
# The two compilers have separate target folders, or each would rebuild the other's work.
find_wasm_toolchain() {
  WASM_ENV=("CARGO_TARGET_DIR=$CACHE/target-web")
  has_wasm_target && return
  # Root on Debian 12 is a container or a build machine, which may reach only package registries.
  if have rustup && ! { ((EUID == 0)) && is_debian_12; }; then
    say "Adding Rust's WebAssembly target"
    rustup target add "$WASM" && return
  fi
  is_debian_12 || fail "Rust cannot build for $WASM here. Install Rust with rustup, then run this again."
  debian_install "${DEBIAN_RUST[@]}" rust-web-clippy rustfmt-web
  use_debian_rust
}

# shellcheck disable=SC2034 # site.sh reads WASM_CONFIG.
use_debian_rust() {
  WASM_ENV+=("PATH=/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort"
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
  WASM_CONFIG=scripts/own-std.toml
}

for_wasm() { env "${WASM_ENV[@]}" "$@"; }

prepare_build() {
  have cargo || fail "Install Rust 1.95 or later with rustup, then run this again."
  need cc build-essential
  need npm nodejs npm
  find_wasm_toolchain
  npm_install .
}

# What the browser tests need besides, after prepare_build.
prepare_browser() {
  # Playwright refuses anything older, and Debian 12 has 18.
  if (($(node -p "parseInt(process.versions.node)") < 20)); then
    local bin=$CACHE/node/node_modules/node/bin
    if [[ ! -x $bin/node ]]; then
      say "Installing Node.js 20 into $CACHE/node"
      npm install --prefix "$CACHE/node" --no-audit --no-fund node@20
    fi
    PATH=$bin:$PATH
  fi
  if [[ -z ${CHROMIUM:-} ]] && ! have chromium-browser && ! have google-chrome; then
    need chromium chromium fonts-liberation
  fi
}

# Installs the npm packages of a folder, unless they are as its lock file has them.
npm_install() {
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] && return
  say "Installing the npm packages of $1/package.json"
  (cd "$1" && npm ci --no-audit --no-fund --prefer-offline)
}
