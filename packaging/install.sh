#!/bin/sh
# Adds the application in this folder to the user's menu, and opens *.thermou files with it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cp "$here/thermou.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/thermou-mime.xml" "$data/mime/packages/thermou.xml"

# A desktop entry escapes twice: once for the command line, once for the file.
program=$(printf '%s' "$here/thermou" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
{
  grep -v '^Exec=' "$here/thermou.desktop"
  printf 'Exec="%s" %%F\n' "$program"
} >"$data/applications/thermou.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "ThermoU is in your menu. Run this again if you move $here."
