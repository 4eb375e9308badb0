#!/bin/sh
# `unshare -Urm sh sandbox.sh FOLDER` runs scripts that can write nowhere but in FOLDER.
# For each line "SHELL" on stdin it runs FOLDER/script in FOLDER/work, and prints the status.
set -eu
folder=$1

mount --bind "$folder" "$folder"
for point in $(findmnt --raw --noheadings --options rw --output TARGET | sort -u); do
  case $point in
    "$folder" | /dev | /dev/pts | /proc | /proc/* | /sys | /sys/*) ;;
    *) [ ! -w "$point" ] || mount -o remount,bind,ro "$point" ;;
  esac
done

while read -r shell; do
  cd "$folder/work"
  status=0
  timeout -k 1 60 "$shell" ../script </dev/null >>../stdout 2>>../stderr 3>>descriptor-3 || status=$?
  echo "$status"
done
