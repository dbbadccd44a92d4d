#!/bin/sh
# Stands in for nanoff 2.5.162 and one board. Its state is in the files beside it:
#   calls: every command line   runtime: the board's native assemblies, if it has a runtime
#   download: those of the runtime that --update installs   version, full: another version; a full flash drive
cd "$(dirname "$0")" || exit 1
echo "$*" >>calls
version=$(cat version 2>/dev/null || echo 2.5.162)
if [ "$1" = --version ]; then
  echo "nanoff $version+baccab8" >&2
  exit 0
fi
printf '.NET nanoFramework Firmware Flasher v%s+baccab8\n\n' "$version"
case "$*" in
  "--update --target "*)
    cp download runtime
    ;;
  "--nanodevice --devicedetails "*)
    if [ ! -f runtime ]; then
      echo "Error E2001: Error occurred with listing nano devices. (Couldn't connect to specified nano device.)"
      exit $((2001 % 256))
    fi
    printf 'HAL build info: nanoCLR running @ ESP32\n  Target:   ESP32_REV0\n\n'
    printf 'Assemblies:\n  mscorlib, 1.17.11.0\n\nNative Assemblies:\n'
    cat runtime
    ;;
  "--nanodevice --deploy "*)
    cp "$6" image
    printf 'Getting details from nano device...OK\nDeploying managed application...OK\nRebooting...OK\n'
    ;;
  "--serialport "*" --filedeployment "*)
    printf 'Deploying file settings.bin to I:\\wpccn0.bin...'
    # nanoff exits with 0 either way.
    if [ -f full ]; then printf '\nError deploying content file settings.bin to I:\\wpccn0.bin\n'; else echo OK; fi
    ;;
  *)
    exit $((9000 % 256))
    ;;
esac
