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

# Gone in one step, so that no other run takes half of it for whole.
discard() {
  local bin
  [[ -e $1 ]] && bin=$(mktemp -d "$cache/stage.XXXXXX") || return 0
  mv "$1" "$bin" 2>/dev/null || true
  rm -rf "$bin"
}

# Whatever no run has used for 30 days, and what an interrupted one left.
prune() {
  local entry
  for entry in "$cache"/{bun-*,dependencies-*,dependencies-*/source-*}; do
    [[ ! -d $entry || -n $(find "$entry" -maxdepth 1 -mtime -30) ]] || discard "$entry"
  done
  find "$cache" -maxdepth 1 -name 'stage.*' -mtime +0 -exec rm -rf {} +
}

# cached <folder> <a file in it> <function>: the function fills ./ready, which then appears as the folder in one step,
# so neither an interrupted nor a simultaneous first run leaves half of it behind.
cached() {
  if [[ -s $1/$2 ]]; then
    { : >"$1/.used"; } 2>/dev/null || true
    return
  fi
  stage=$(mkdir -p "${1%/*}" 2>/dev/null && mktemp -d "$cache/stage.XXXXXX" 2>/dev/null) ||
    fail "Cannot write to $cache. Set SLIPWAY_CACHE_DIR to a writable folder."
  (
    trap 'rm -rf "$stage"' EXIT
    cd "$stage"
    mkdir ready
    "$3" </dev/null >&2
    : >ready/.used
    [[ ! -d $1 || -s $1/$2 ]] || discard "$1"
    mv ready "${1##*/}"
    mv "${1##*/}" "${1%/*}/" 2>/dev/null || [[ -d $1 ]]
  )
  # In bash 3.2, as macOS has it, a subshell that fails does not end the script. An `||` would turn `set -e` off within it.
  local status=$?
  ((status == 0)) || exit "$status"
  has_installed=true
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

checksum() { if has sha512sum; then sha512sum; else shasum -a 512; fi; }

# To a file of our choosing, so that an archive that turns out to be forged has put nothing anywhere.
unpack() { tar -xzOf - package/bin/bun 2>/dev/null >ready/bun; }

download() {
  local url=${SLIPWAY_NPM_REGISTRY:-https://registry.npmjs.org} status=0
  isolated curl -fsSL --connect-timeout 10 --speed-limit 10000 --speed-time 20 --max-time 300 \
    "${url%/}/@oven/$package/-/$package-$version.tgz" 2>log || status=$?
  echo $status >status
}

# Leaves ready/bun, and prints the archive's checksum. Both are made while the bytes arrive.
fetch_by_curl() {
  local attempt sum
  for attempt in 1 2 3; do
    sum=$({ download | tee /dev/fd/3 | unpack; } 3>&1 | checksum) || true
    # 23: the archive is none, and tar stopped reading. 60: only Node may know the proxy's certificate.
    case $(<status) in
      0 | 23) echo "$sum" && return ;;
      60) has npm && fetch_by_npm && return ;;
    esac
    ((attempt == 3)) || sleep "$((attempt * ${SLIPWAY_RETRY_MS:-1000} / 1000))"
  done
  return 1
}

fetch_by_npm() {
  # The real HOME stays, because version managers find Node through it.
  isolated HOME="${HOME:-$stage}" npm pack "@oven/$package@$version" --prefix=. --userconfig=.no-npmrc --cache=.npm \
    --fetch-retries=2 --fetch-retry-mintimeout=1000 --loglevel=error --no-update-notifier >/dev/null 2>log || return 1
  unpack <"$archive" || true
  checksum <"$archive"
}

fetch_in_turn() {
  download >"$archive"
  [[ $(<status) == 0 ]] || return 1
  unpack <"$archive" || true
  checksum <"$archive"
}

outage() {
  local reason
  read -r reason <log || true
  fail "Could not $1 (${reason:-no answer}). To use a mirror, set SLIPWAY_NPM_REGISTRY."
}

install_bun() {
  if has bun && [[ $(isolated bun --version 2>/dev/null) == "$version" ]]; then
    # Asked for its own path, since the command on the PATH may be a version manager's shim.
    cp "$(isolated bun --print process.execPath)" ready/bun
    return
  fi
  local package archive fetch sum
  package=bun-$(platform)
  archive=oven-$package-$version.tgz
  if has curl && has tee; then
    fetch=fetch_by_curl
  elif has curl; then
    fetch=fetch_in_turn
  else
    has npm || fail "Cannot fetch Bun. Install curl or Node, or put Bun $version on the PATH."
    fetch=fetch_by_npm
  fi
  echo "Installing Bun $version into $cache"
  sum=$($fetch) || outage "download Bun $version"
  [[ ${#sum} -gt 128 && $(<"$root/scripts/bun.sha512") == *"${sum%% *}  $archive"* ]] ||
    fail "$archive does not match its checksum in scripts/bun.sha512."
  [[ -s ready/bun ]] || fail "Could not unpack Bun into $cache. It takes tar, gzip and 200 MB."
  chmod +x ready/bun
  [[ $package != *-musl ]] || ready/bun --version >/dev/null 2>&1 ||
    fail "Bun does not start here. On Alpine it needs libstdc++: run \`apk add libstdc++\` first."
}

# Bun keeps the time, since macOS has no timeout command.
WITHIN_FIVE_MINUTES='process.exit(Bun.spawnSync(process.argv.slice(1), { timeout: 300e3, stderr: "inherit" }).exitCode ?? 1)'

install_dependencies() {
  cp "$root"/{package.json,bun.lock,bunfig.toml} ready
  (cd ready && isolated "$bun" --eval "$WITHIN_FIVE_MINUTES" -- \
    "$bun" install --production --frozen-lockfile --ignore-scripts --no-summary --no-progress) 2>log ||
    outage "install the dependencies"
}

copy_source() { cp -R "$root"/{scripts,package.json,tsconfig.json,bunfig.toml} ready && chmod -R u+w ready; }

# In a job's container the checkout is the runner's, and git refuses another user's repository until told to trust it.
trust_checkout() {
  local folder
  folder=$(pwd -P)
  until [[ -e $folder/.git || -z $folder ]]; do folder=${folder%/*}; done
  [[ -n $folder && ! -O $folder && $PWD/ == "$GITHUB_WORKSPACE"/* ]] && has git || return 0
  git -C "$folder" rev-parse 2>/dev/null && return
  git config --global --add safe.directory "$folder" && git config --global --add safe.directory "$folder/.git"
}

find_root
has_installed=
cache=${SLIPWAY_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:?set HOME or SLIPWAY_CACHE_DIR}/.cache}/slipway}
[[ $cache == /* ]] || cache=$PWD/$cache
[[ $(<"$root/package.json") =~ \"packageManager\":\ *\"bun@([^\"+]+) ]] || fail "package.json pins no Bun version."
version=${BASH_REMATCH[1]}

runtime=$cache/bun-$version-$HOSTTYPE-$OSTYPE
bun=$runtime/bun
cached "$runtime" bun install_bun
if [[ ${1:-} == --bun ]]; then exec "$bun" "${@:2}"; fi

lock=$(cksum <"$root/bun.lock")
files=$(cd "$root" && find scripts package.json tsconfig.json bunfig.toml -type f -exec cksum {} + | cksum)
dependencies=$cache/dependencies-${lock// /-}
copy=$dependencies/source-${files// /-}
launch=scripts/lib/core/script/launch.ts
# Looking for every file would slow every start, so launch.ts comes back here when it misses one.
[[ -z ${SLIPWAY_HEALING:-} ]] || discard "$dependencies"
cached "$dependencies" bun.lock install_dependencies
[[ -s $copy/bunfig.toml ]] || discard "$copy"
cached "$copy" $launch copy_source
[[ -z $has_installed ]] || prune 2>/dev/null || true

[[ -z ${GITHUB_WORKSPACE:-} ]] || trust_checkout || true
export SLIPWAY_HOME=$root
# Bun reads bunfig.toml, .env and tsconfig.json where it starts, so the script enters the caller's folder itself.
exec "$bun" --cwd="$copy" --config="$copy/bunfig.toml" --no-env-file --no-install "$copy/$launch" "$PWD" "$@"
