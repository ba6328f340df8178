# shellcheck shell=sh
set -eu
root=${DAGWATT_CPU_ROOT:-/sys/devices/system/cpu}
saved=${DAGWATT_SAVED:-$0.saved}

fail() {
  printf '%s\n' "$0: $1" >&2
  exit 1
}

# Whether a file lists a word. Some drivers have no such list, and are given the benefit of the doubt.
offers() {
  [ ! -r "$1" ] || tr ' ' '\n' <"$1" | grep -qx "$2"
}

# Each of the next three takes a CPU's number, its clock in kHz, and its cluster's name.
check() {
  folder=$root/cpu$1/cpufreq
  [ -d "$folder" ] || fail "cpu$1 ($3) has no cpufreq folder. Is it online, and is this the right board?"
  [ -w "$folder/scaling_governor" ] || fail "cannot change cpu$1 ($3). Run this as root."
  offers "$folder/scaling_available_governors" userspace ||
    fail "cpu$1 ($3) has no userspace governor. Try: modprobe cpufreq_userspace"
  offers "$folder/scaling_available_frequencies" "$2" || fail "cpu$1 ($3) has no level of $2 kHz."
  # The kernel would move the clock inside these limits, and say nothing.
  [ ! -r "$folder/scaling_min_freq" ] || [ "$(cat "$folder/scaling_min_freq")" -le "$2" ] ||
    fail "scaling_min_freq of cpu$1 ($3) is above $2 kHz."
  [ ! -r "$folder/scaling_max_freq" ] || [ "$(cat "$folder/scaling_max_freq")" -ge "$2" ] ||
    fail "scaling_max_freq of cpu$1 ($3) is below $2 kHz."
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
