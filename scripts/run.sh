#!/usr/bin/env bash
# run.sh <script> [args]   runs a Slipway script on the current directory
# run.sh --bun [args]      runs the pinned Bun itself
#
# Scripts run from a copy in a private cache. Run in place, they would see the node_modules and tsconfig.json
# of every folder above them, and those may belong to the caller.
set -euo pipefail

fail() {
  local prefix=error:
  [[ ${GITHUB_ACTIONS:-} != true ]] || prefix=::error::
  echo "$prefix $*" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

find_root() {
  local path=${BASH_SOURCE[0]} target
  [[ $path == /* ]] || path=$PWD/$path
  while [[ -L $path ]]; do
    target=$(readlink "$path")
    if [[ $target == /* ]]; then path=$target; else path=${path%/*}/$target; fi
  done
  root=${path%/*}/..
}

# Keeps what it takes to reach the network, and drops the caller's registry settings with everything else.
isolated() {
  local name kept=("HOME=$stage" "PATH=$PATH")
  for name in {HTTP,HTTPS,NO}_PROXY {http,https,no}_proxy NODE_EXTRA_CA_CERTS SSL_CERT_{FILE,DIR} CURL_CA_BUNDLE; do
    [[ -z ${!name:-} ]] || kept+=("$name=${!name}")
  done
  [[ -z ${SLIPWAY_NPM_REGISTRY:-} ]] || kept+=("npm_config_registry=$SLIPWAY_NPM_REGISTRY")
  env -i "${kept[@]}" "$@"
}

# cached <folder> <function>: the function fills ./ready, which then appears as the folder in one step,
# so neither an interrupted nor a simultaneous first run leaves half of it behind.
cached() {
  [[ ! -d $1 ]] || return 0
  mkdir -p "${1%/*}" || fail "Cannot write to $cache. Set SLIPWAY_CACHE_DIR to a writable folder."
  stage=$(mktemp -d "$cache/stage.XXXXXX")
  (
    trap 'rm -rf "$stage"' EXIT
    cd "$stage"
    mkdir ready
    "$2" </dev/null >&2
    mv ready "${1##*/}"
    mv "${1##*/}" "${1%/*}/" 2>/dev/null || [[ -d $1 ]]
  )
}

platform() {
  local name
  case $(uname -sm) in
    "Linux x86_64") name=linux-x64 ;;
    "Linux aarch64" | "Linux arm64") name=linux-aarch64 ;;
    "Darwin x86_64") name=darwin-x64 ;;
    "Darwin arm64") name=darwin-aarch64 ;;
    *) fail "Slipway runs on Linux and macOS, on x64 and arm64. This is $(uname -sm)." ;;
  esac
  [[ $(ldd /bin/sh 2>/dev/null) != *musl* ]] || name+=-musl
  echo "$name"
}

install_bun() {
  if has bun && [[ $(isolated bun --version 2>/dev/null) == "$version" ]]; then
    # Asked for its own path, since the command on the PATH may be a version manager's shim.
    cp "$(isolated bun --print process.execPath)" ready/bun
    return
  fi
  local package archive sum
  package=bun-$(platform)
  archive=oven-$package-$version.tgz
  echo "Installing Bun $version into $cache"
  if [[ -n ${SLIPWAY_NPM_REGISTRY:-} ]] && has curl; then
    isolated curl -fsSL --retry 3 -o "$archive" "${SLIPWAY_NPM_REGISTRY%/}/@oven/$package/-/$package-$version.tgz"
  elif has npm; then
    # The real HOME stays, because version managers find Node through it.
    isolated HOME="${HOME:-$stage}" npm pack "@oven/$package@$version" \
      --prefix=. --userconfig=.no-npmrc --cache=.npm --loglevel=error --no-update-notifier >/dev/null
  else
    fail "Cannot fetch Bun. Install Node, put Bun $version on the PATH, or set SLIPWAY_NPM_REGISTRY and install curl."
  fi || fail "Could not download Bun $version. To use a mirror, set SLIPWAY_NPM_REGISTRY."
  if has sha512sum; then sum=$(sha512sum "$archive"); else sum=$(shasum -a 512 "$archive"); fi
  [[ $(<"$root/scripts/bun.sha512") == *"$sum"* ]] || fail "$archive does not match its checksum in scripts/bun.sha512."
  tar -xzf "$archive" -C ready --strip-components=2 package/bin/bun
}

install_dependencies() {
  cp "$root"/{package.json,bun.lock,bunfig.toml} ready
  cd ready
  isolated "$bun" install --production --frozen-lockfile --ignore-scripts --no-summary --no-progress 2>../log ||
    fail "Could not install the dependencies. To use a mirror, set SLIPWAY_NPM_REGISTRY. $(<../log)"
  cd ..
}

copy_source() { cp -R "$root"/{scripts,package.json,tsconfig.json,bunfig.toml} ready && chmod -R u+w ready; }

find_root
cache=${SLIPWAY_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:?set HOME or SLIPWAY_CACHE_DIR}/.cache}/slipway}
[[ $cache == /* ]] || cache=$PWD/$cache
[[ $(<"$root/package.json") =~ \"packageManager\":\ *\"bun@([^\"+]+) ]] || fail "package.json pins no Bun version."
version=${BASH_REMATCH[1]}

runtime=$cache/bun-$version-$HOSTTYPE-$OSTYPE
bun=$runtime/bun
cached "$runtime" install_bun
if [[ ${1:-} == --bun ]]; then exec "$bun" "${@:2}"; fi

lock=$(cksum <"$root/bun.lock")
files=$(cd "$root" && find scripts package.json tsconfig.json bunfig.toml -type f -exec cksum {} + | cksum)
dependencies=$cache/dependencies-${lock// /-}
copy=$dependencies/source-${files// /-}
cached "$dependencies" install_dependencies
cached "$copy" copy_source

export SLIPWAY_HOME=$root
# Bun reads bunfig.toml, .env and tsconfig.json where it starts, so the script enters the caller's folder itself.
exec "$bun" --cwd="$copy" --config="$copy/bunfig.toml" --no-env-file --no-install \
  "$copy/scripts/lib/core/script/launch.ts" "$PWD" "$@"
