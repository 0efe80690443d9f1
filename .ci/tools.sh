# Sourced by the other scripts here. Programs that are not npm packages are installed outside the checkout.
TOOLS="${HEAPFS_TOOLS:-${TMPDIR:-/tmp}/heapfs-tools}"

# conda_bin NAME SPEC: installs SPEC from conda-forge unless it is there, and prints the folder of its programs.
conda_bin() {
  if [ ! -d "$TOOLS/$1/bin" ]; then micromamba create -q -y -p "$TOOLS/$1" -c conda-forge "$2" >&2; fi
  echo "$TOOLS/$1/bin"
}

# node_bin MAJOR: the folder that holds that version of Node.
node_bin() {
  conda_bin "node$1" "nodejs=$1"
}

# apt_install PACKAGE...: installs those of these Debian packages that are missing.
apt_install() {
  if dpkg -s "$@" >/dev/null 2>&1; then return; fi
  local as_root=()
  if [ "$(id -u)" != 0 ]; then as_root=(sudo); fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}
