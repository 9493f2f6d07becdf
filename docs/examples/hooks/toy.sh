# What the example hooks share. The toy host is the folder $TOY:
#   volumes/ID/   one folder for each volume
#   disks/NAME    a symlink to the volume that an application uses
#   paused        applications begin no write while this exists
#   writing       an application makes this folder for the length of each write
#   fenced        applications stop for good when this exists
set -eu
cd "${TOY:?Set TOY to the folder of the toy host.}"

fail() {
  echo "$*" >&2
  exit 1
}

# The configuration on standard input, as lines of "SOURCE TARGET". With jq, that is:
#   jq -r '.pairs[] | "\(.source) \(.target)"'
pairs() {
  { tr '{' '\n' && echo; } | sed -n 's/^"source":"\([^"]*\)","target":"\([^"]*\)".*/\1 \2/p'
}

disks_on() {
  for disk in disks/*; do
    if [ "$(readlink "$disk")" = "../volumes/$1" ]; then echo "$disk"; fi
  done
}
