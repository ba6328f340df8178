# shellcheck shell=sh
set -eu
root=${DAGWATT_CPU_ROOT:-/sys/devices/system/cpu}
saved=${DAGWATT_SAVED:-$0.saved}

fail() {
  printf '%s\n' "$0: $1" >&2
  exit 1
}

# Whether any of some files lists a word.
lists() {
  word=$1
  shift
  cat "$@" 2>/dev/null | tr ' ' '\n' | grep -qx "$word"
}

# The same, but some drivers have no such list, and are given the benefit of the doubt.
offers() {
  [ ! -r "$2" ] || lists "$@"
}

# An offline CPU keeps its cpufreq folder.
is_online() {
  ! lists 0 "$root/cpu$1/online" && offers "$1" "$root/cpu$1/cpufreq/affected_cpus"
}

# Takes the same arguments as check, for each other CPU. Those of one policy have one clock between them.
check_beside() {
  [ "$2" = "$own_clock" ] || ! lists "$1" "$folder/related_cpus" ||
    fail "$own_name and cpu$1 ($3) share one clock on this board, which cannot be both $own_clock and $2 kHz."
}

# Each of the next three takes a CPU's number, its clock in kHz, and its cluster's name.
check() {
  folder=$root/cpu$1/cpufreq
  [ -d "$folder" ] || fail "cpu$1 ($3) has no cpufreq folder. Is it online, and is this the right board?"
  is_online "$1" || fail "cpu$1 ($3) is offline. Try: echo 1 > $root/cpu$1/online"
  [ -w "$folder/scaling_governor" ] || fail "cannot change cpu$1 ($3). Run this as root."
  offers userspace "$folder/scaling_available_governors" ||
    fail "cpu$1 ($3) has no userspace governor. Try: modprobe cpufreq_userspace"
  offers "$2" "$folder/scaling_available_frequencies" "$folder/scaling_boost_frequencies" ||
    fail "cpu$1 ($3) has no level of $2 kHz."
  # The kernel would move the clock inside these limits, and say nothing.
  [ ! -r "$folder/scaling_min_freq" ] || [ "$(cat "$folder/scaling_min_freq")" -le "$2" ] ||
    fail "scaling_min_freq of cpu$1 ($3) is above $2 kHz."
  [ ! -r "$folder/scaling_max_freq" ] || [ "$(cat "$folder/scaling_max_freq")" -ge "$2" ] ||
    fail "scaling_max_freq of cpu$1 ($3) is below $2 kHz. If that is a boost level, turn boost on."
  own_name="cpu$1 ($3)"
  own_clock=$2
  for_each_cpu check_beside
}

save() {
  folder=$root/cpu$1/cpufreq
  governor=$(cat "$folder/scaling_governor")
  speed=
  if [ "$governor" = userspace ]; then speed=$(cat "$folder/scaling_setspeed"); fi
  # A CPU that an earlier run has saved keeps that entry, so that restore goes all the way back.
  grep -qs "^$1 " "$saved" || printf '%s\n' "$1 $governor $speed" >>"$saved"
}

apply() {
  folder=$root/cpu$1/cpufreq
  printf '%s\n' userspace >"$folder/scaling_governor"
  printf '%s\n' "$2" >"$folder/scaling_setspeed"
  printf '%s\n' "cpu$1 ($3): $2 kHz"
}

restore() {
  [ -f "$saved" ] || fail "there is nothing to restore: $saved does not exist."
  while read -r cpu governor speed; do
    folder=$root/cpu$cpu/cpufreq
    printf '%s\n' "$governor" >"$folder/scaling_governor"
    if [ -n "$speed" ]; then printf '%s\n' "$speed" >"$folder/scaling_setspeed"; fi
    printf '%s\n' "cpu$cpu: $governor"
  done <"$saved"
  rm "$saved"
}

case ${1:-set} in
  set)
    for_each_cpu check
    for_each_cpu save
    for_each_cpu apply
    ;;
  restore) restore ;;
  *) fail "give set or restore." ;;
esac
