# shellcheck shell=bash
# Sourced by the other scripts: gets this machine ready to build and run Crowdsketch.

# Installs those of the named Debian packages that are missing, and says so first.
install_packages() {
    local package missing=() as_root=()
    for package in "$@"; do
        if ! dpkg-query --show --showformat='${Status}\n' "$package" 2>/dev/null |
            grep 'ok installed' >/dev/null; then
            missing+=("$package")
        fi
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing missing packages${as_root:+ with sudo}: ${missing[*]}" >&2
    # One dead source in the machine's list need not stop us: the install below has the last word.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
}

need_system_libraries() {
    if [ "$(uname -s)" != Linux ]; then
        return 0
    elif command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; then
        install_packages gcc libc6-dev pkg-config libudev-dev \
            libvulkan1 mesa-vulkan-drivers libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0
        # Names in other scripts are drawn with the machine's fonts.
        install_packages fonts-dejavu-core fonts-droid-fallback
    else
        echo "This system has no apt, so nothing is installed. Building needs a C compiler, libudev" \
            "and pkg-config. The window needs Vulkan with a driver (Mesa will do), libX11-xcb," \
            "libXcursor, libXi and libxkbcommon-x11." >&2
    fi
}

# Cargo itself says so when its Rust is older than the `rust-version` in Cargo.toml.
need_rust() {
    # A shell that was open while rustup ran does not have this folder on its path yet.
    command -v cargo >/dev/null || PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
    if ! command -v cargo >/dev/null; then
        echo "Rust is missing. Install it from https://rustup.rs and run this again." >&2
        return 1
    fi
}

# Makes sure that Rust can build for these targets. Where rustup cannot add them, conda-forge's Rust
# is installed in the cache folder and put first on the path.
need_target() {
    local target packages=() missing=() version=1.96
    local prefix="${XDG_CACHE_HOME:-$HOME/.cache}/crowdsketch/rust-$version"
    # A folder of its own lets this build run beside the tests.
    export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-target}/cross"
    for target in "$@"; do
        [ -d "$(rustc --print target-libdir --target "$target")" ] || missing+=("$target")
        [ -d "$prefix/lib/rustlib/$target" ] || packages+=("rust-std-$target=$version")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ ${#packages[@]} -gt 0 ]; then
        timeout 120 rustup target add "${missing[@]}" 2>/dev/null && return 0
        if ! command -v micromamba >/dev/null; then
            echo "Rust cannot build for ${missing[*]}. Run: rustup target add ${missing[*]}" >&2
            return 1
        fi
        local verb=create
        [ ! -d "$prefix/conda-meta" ] || verb=install
        echo "Installing Rust $version for $* in $prefix" >&2
        micromamba $verb --quiet --yes --prefix "$prefix" --channel conda-forge "rust=$version" "${packages[@]}" >&2
    fi
    export PATH="$prefix/bin:$PATH"
}
