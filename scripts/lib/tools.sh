# shellcheck shell=bash
# Installs Trunk, wasm-bindgen and mdBook into $TOOLS, by the quickest route that works. Sourced after setup.sh.

TRUNK_VERSION=0.21.14
MDBOOK_VERSION=0.5.2
CHECKSUMS=scripts/lib/tool-checksums.txt

# Arguments: the command and its version.
has_tool() {
  hash -r
  have "$1" && [ "$("$1" --version 2>/dev/null | sed 's/ v/ /')" = "$1 $2" ]
}

# As the publishers name their archives. The argument is the C library of their builds for Linux.
host_triple() {
  local machine
  machine="$(uname -m | sed 's/arm64/aarch64/')"
  if [ "$(uname -s)" = Darwin ]; then echo "$machine-apple-darwin"; else echo "$machine-unknown-$(uname -s | tr '[:upper:]' '[:lower:]')-$1"; fi
}

sha256_of() {
  if have sha256sum; then sha256sum; else shasum -a 256; fi <"$1" | cut -d' ' -f1
}

# Arguments: the command, the address of its releases, and the archive's path there.
download_tool() (
  local command="$1" releases="$2" archive="$3" expected scratch
  expected="$(awk -v archive="$archive" '$2 == archive { print $1 }' "$CHECKSUMS")"
  [ -n "$expected" ] && have curl || return 1
  scratch="$(mktemp -d)"
  trap 'rm -rf "$scratch"' EXIT
  curl --fail --silent --location --connect-timeout 10 --max-time 300 --output "$scratch/archive" "$releases/$archive" || return 1
  if [ "$(sha256_of "$scratch/archive")" != "$expected" ]; then
    say "The download of $command does not match its checksum, and is not used"
    return 1
  fi
  tar -xzf "$scratch/archive" -C "$scratch" && mkdir -p "$TOOLS/bin" &&
    find "$scratch" -type f -name "$command" -exec mv {} "$TOOLS/bin/" \;
)

# Arguments: the command and its version.
take_from_conda_forge() {
  local prefix="$TOOLS/conda-$1"
  have micromamba && micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$1=$2" >&2 &&
    mkdir -p "$TOOLS/bin" && ln -sf "$prefix/bin/$1" "$TOOLS/bin/$1"
}

# Arguments: the command, its version, then those of `cargo install`. Unoptimised, it builds minutes sooner.
compile_tool() {
  local command="$1" version="$2"
  shift 2
  say "Building $command $version from source (a few minutes, once)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$TOOLS" --version "$version" --bin "$command" --no-default-features "$@"
}

# need_tool COMMAND VERSION RELEASES ARCHIVE CARGO_ARGUMENTS...
need_tool() {
  local tool=("$1" "$2") releases="$3" archive="$4"
  shift 4
  has_tool "${tool[@]}" && return
  say "Installing ${tool[*]} into $TOOLS"
  download_tool "${tool[0]}" "$releases" "$archive" && has_tool "${tool[@]}" && return
  take_from_conda_forge "${tool[@]}" && has_tool "${tool[@]}" && return
  compile_tool "${tool[@]}" "$@"
}

need_trunk() {
  need_tool trunk "$TRUNK_VERSION" https://github.com/trunk-rs/trunk/releases/download \
    "v$TRUNK_VERSION/trunk-$(host_triple gnu).tar.gz" --locked trunk
}

need_wasm_bindgen() {
  # It must match the library exactly.
  local version
  version="$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)"
  has_tool wasm-bindgen "$version" && return
  say "Installing wasm-bindgen $version into $TOOLS"
  download_tool wasm-bindgen https://github.com/wasm-bindgen/wasm-bindgen/releases/download \
    "$version/wasm-bindgen-$version-$(host_triple musl).tar.gz" && has_tool wasm-bindgen "$version" && return
  compile_tool wasm-bindgen "$version" wasm-bindgen-cli
}

need_mdbook() {
  need_tool mdbook "$MDBOOK_VERSION" https://github.com/rust-lang/mdBook/releases/download \
    "v$MDBOOK_VERSION/mdbook-v$MDBOOK_VERSION-$(host_triple musl).tar.gz" --locked --features search mdbook
}
