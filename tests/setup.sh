# shellcheck shell=bash
# Installs what the tests need and the machine lacks. Sourced from the repository's root.

install_system_packages() {
    command -v dpkg-query >/dev/null || return 0
    local package missing=() root=()
    for package in build-essential ca-certificates curl python3 python3-venv parallel \
        libvulkan1 mesa-vulkan-drivers libegl1 libegl-mesa0 libgl1-mesa-dri \
        xvfb xauth xdotool libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0; do
        [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || root=(sudo)
    echo "installing ${missing[*]}" >&2
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

install_rust() {
    PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    command -v cargo >/dev/null || curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
}

# python_with FOLDER REQUIREMENTS: makes an environment that holds them, and prints its interpreter.
python_with() {
    if ! cmp -s "$2" "$1/requirements.txt"; then
        python3 -m venv --clear "$1" && "$1/bin/pip" install -q -r "$2" >&2 && cp "$2" "$1/requirements.txt" || return
    fi
    echo "$(realpath "$1")/bin/python"
}

# Without it, the Wayland library complains each time that an adapter is sought.
export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-${TMPDIR:-/tmp}}

install_system_packages
install_rust
WAVETRAIN_PYTHON=$(python_with target/python/tests tests/requirements.txt)
export WAVETRAIN_PYTHON
