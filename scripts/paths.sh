# shellcheck shell=bash
# Where the checkout and the fetched programs are. The other scripts source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/keystead
export root cache

# Go and Node are in the cache only when the machine's are missing or too old, so the cache comes first.
cached_programs=$cache/bin:$cache/go/bin:$cache/node/bin
PATH=$cached_programs:$PATH

# The packages of the Go programs are compiled without optimisation, the standard library's apart: it is much quicker
# on a first run, and fast enough for tests. `go vet` takes the same flags, to reuse what was compiled.
# shellcheck disable=SC2034
go_flags=(-trimpath -buildvcs=false -gcflags='all=-N -l -dwarf=false' -gcflags='std=-dwarf=false')

# Prints the folder of PostgreSQL's server programs, looking where `keystead dev` looks. Fails if there is none.
postgres_bin() {
  local initdb version
  while read -r initdb; do
    [[ -x $initdb ]] || continue
    version=$("$initdb" --version | grep -oE '[0-9]+' | head -n 1)
    if ((version >= 15)); then
      dirname "$(realpath "$initdb")"
      return
    fi
  done < <(
    command -v initdb || true
    printf '%s\n' /usr/lib/postgresql/*/bin/initdb | sort -rV
    echo "$cache/postgres/bin/initdb"
  )
  return 1
}

# from_conda PROGRAM PACKAGE=VERSION puts conda-forge's build of a program into $cache/bin. It fails without micromamba,
# or if there is no build for this machine. Only for programs that need no library of conda-forge's.
from_conda() {
  local program=$1 package=$2 folder status=0
  command -v micromamba >/dev/null || return 1
  echo "Installing $program ($package) from conda-forge into $cache/bin"
  mkdir -p "$cache/bin"
  folder=$(mktemp -d "$cache/conda.XXXXXX")
  micromamba create --quiet --yes --no-deps --override-channels --channel conda-forge --prefix "$folder/files" "$package" \
    >/dev/null && mv "$folder/files/bin/$program" "$cache/bin/$program" || status=$?
  rm -rf "$folder"
  return "$status"
}
