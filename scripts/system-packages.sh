#!/bin/sh
# What pip cannot supply: "pango" for PDFs, with a font, and "chromium", "postgresql" and "redis" for tests.
# Installs it where that needs no password, and otherwise prints the command.
set -u

present() {
    case $1 in
    pango) .venv/bin/python -c 'import weasyprint' >/dev/null 2>&1 && { ! command -v fc-list >/dev/null || fc-list | grep -qi 'DejaVuSans[.]'; } ;;
    postgresql) command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 ;;
    redis) command -v redis-server >/dev/null ;;
    chromium) command -v chromium >/dev/null || command -v chromium-browser >/dev/null || command -v google-chrome >/dev/null ;;
    esac
}

installer() {
    if command -v apt-get >/dev/null; then
        packages='libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core'
        [ "$1" = pango ] || packages=$1
        echo "apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $packages"
    elif command -v dnf >/dev/null; then
        [ "$1" = pango ] && echo 'dnf install -y pango dejavu-sans-fonts' || echo "dnf install -y $1"
    elif command -v apk >/dev/null; then
        [ "$1" = pango ] && echo 'apk add pango font-dejavu' || echo "apk add $1"
    elif command -v pacman >/dev/null; then
        [ "$1" = pango ] && echo 'pacman -S --noconfirm pango ttf-dejavu' || echo "pacman -S --noconfirm $1"
    elif command -v brew >/dev/null; then
        [ "$1" = pango ] && echo 'brew install pango font-dejavu' || echo "brew install $1"
    fi
}

for wanted in "$@"; do
    present "$wanted" && continue
    command=$(installer "$wanted")
    if [ -z "$command" ]; then
        echo "Subgrade needs $wanted. Install it with this system's package manager, then run this again." >&2
        exit 1
    fi
    echo "Installing $wanted"
    case $command in
    brew*) sh -c "$command" ;;
    *)
        if [ "$(id -u)" = 0 ]; then
            sh -c "$command" >/dev/null
        else
            sudo -n sh -c "$command" >/dev/null 2>&1
            command="sudo sh -c '$command'"
        fi
        ;;
    esac
    if ! present "$wanted"; then
        printf 'Subgrade needs %s, which could not be installed from here. Run this, and then try again:\n\n    %s\n\n' "$wanted" "$command" >&2
        exit 1
    fi
done
