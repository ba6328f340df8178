# shellcheck shell=bash
# Installs what the scripts need, skipping what is there. Sourced from the root of the checkout.

TOOLS="${DAGWATT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/dagwatt}"
WASM_TARGET=wasm32-unknown-unknown
export PATH="$TOOLS/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"

say() { echo "==> $*" >&2; }
have() { command -v "$1" >/dev/null; }

give_up() {
  echo "error: $*" >&2
  exit 1
}

# Fails where there is no apt or no way to become root.
apt_install() {
  have apt-get || return 1
  say "Installing system packages: $*"
  as_root apt-get update -qq &&
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else have sudo && sudo "$@"; fi
}

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target "$WASM_TARGET")/libstd-*.rlib" >/dev/null
}

# Debian's Rust comes with its library's source, from which the wasm standard library can be built.
use_debian_rust() {
  mkdir -p "$TOOLS/debian-rust"
  local tool
  for tool in cargo rustc rustdoc cargo-clippy clippy-driver; do ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/$tool"; done
  export PATH="$TOOLS/debian-rust:$PATH" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
}

build_wasm_standard_library() {
  say "Building the wasm standard library"
  local crate="$TOOLS/wasm-std" libraries
  libraries="$(rustc --print target-libdir --target "$WASM_TARGET")"
  mkdir -p "$crate/src" && : >"$crate/src/lib.rs"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$crate/Cargo.toml"
  (cd "$crate" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build --release --target "$WASM_TARGET" --target-dir target -Zbuild-std=std,panic_abort,test)
  as_root mkdir -p "$libraries"
  as_root find "$crate/target/$WASM_TARGET/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty-*' \
    -exec cp {} "$libraries" \;
}

need_wasm_target() {
  if have rustc && has_wasm_target; then return; fi
  if [ -x "$TOOLS/debian-rust/rustc" ] && (use_debian_rust && has_wasm_target); then
    use_debian_rust
    return
  fi
  if have rustup && say "Adding the wasm target with rustup" && rustup target add "$WASM_TARGET"; then return; fi
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy lld-22 gcc libc6-dev ||
    give_up "Rust's $WASM_TARGET target is missing. Install Rust with rustup, then run: rustup target add $WASM_TARGET"
  use_debian_rust
  has_wasm_target || build_wasm_standard_library
}

need_node() {
  have npm || apt_install nodejs npm || give_up "Node.js 20 or later, with npm, is missing. Install it and run this again."
}

need_node_packages() {
  need_node
  if [ node_modules/.package-lock.json -nt package-lock.json ]; then return; fi
  say "Installing Binaryen, esbuild, Playwright and the linters into node_modules"
  npm ci --no-audit --no-fund >&2
}

make_venv() {
  python3 -m venv "$1" || { apt_install python3-venv && python3 -m venv "$1"; }
}

# Sets PYTHON_LINTERS to a folder that holds Ruff and mypy.
need_python_linters() {
  local folder="${CARGO_TARGET_DIR:-target}/python-linters"
  PYTHON_LINTERS="$folder/bin"
  if [ -x "$PYTHON_LINTERS/mypy" ]; then return; fi
  say "Installing Ruff and mypy into $folder"
  make_venv "$folder"
  "$PYTHON_LINTERS/pip" install --quiet --disable-pip-version-check ruff==0.14.0 mypy==1.18.2
}

# Builds the wheel as pip would for a user, and sets PYTHON to an interpreter that has it and what its tests need.
need_python_package() {
  local folder="${CARGO_TARGET_DIR:-$PWD/target}/python"
  PYTHON="$folder/bin/python"
  say "Building the Python package, and installing it into $folder"
  [ -x "$PYTHON" ] || make_venv "$folder"
  rm -rf "$folder/wheel"
  local pip=("$PYTHON" -m pip --quiet --disable-pip-version-check)
  "${pip[@]}" install --requirement tests/python/requirements.txt
  "${pip[@]}" wheel --wheel-dir "$folder/wheel" .
  "${pip[@]}" install --force-reinstall "$folder"/wheel/dagwatt-*-abi3-*.whl
}

# Keeps source paths out of the wasm, and gives functions their full names, by which optimise.js finds the panics.
# Cargo splits its other variables for flags at spaces, which a home folder may have.
# This one overrides .cargo/config.toml, so the flag from there is repeated.
set_wasm_flags() {
  local separator=$'\x1f' sources="${CARGO_HOME:-$HOME/.cargo}/registry/src"
  if have cygpath; then sources="$(cygpath --windows "$sources")"; fi
  # Even for size, LLVM inlines so much that it is a twelfth of the download. Hot code asks for it in the source.
  local inlining="-Cllvm-args=--inline-threshold=0 --inlinehint-threshold=70 --inlinecold-threshold=0 --inline-cold-callsite-threshold=0"
  export CARGO_ENCODED_RUSTFLAGS="$inlining${separator}-Ctarget-feature=+simd128${separator}-Csymbol-mangling-version=v0${separator}--remap-path-prefix=$sources=crates"
}

# Sets CHROMIUM to a browser on the system, or leaves it empty for Playwright's own.
need_chromium() {
  CHROMIUM="${CHROMIUM:-$(command -v chromium || command -v google-chrome || true)}"
  if [ -z "$CHROMIUM" ]; then
    say "Installing Chromium"
    if ! playwright install --only-shell chromium >/dev/null 2>&1; then
      apt_install chromium fonts-dejavu-core || give_up "Chromium is missing. Install it, or set CHROMIUM to its path."
      CHROMIUM="$(command -v chromium)"
    fi
  fi
  export CHROMIUM
}
