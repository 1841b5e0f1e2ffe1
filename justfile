# `./bootstrap RECIPE` installs what a recipe needs, then runs it. A new recipe's needs go in there.

set positional-arguments

export PATH := justfile_directory() / "target/tools/bin:" + env_var("PATH")

# The three workspaces, as the linters see them.
host := "--workspace --all-targets"
firmware := "--manifest-path firmware/Cargo.toml --workspace --target-dir target/firmware/lint"
fuzz := "--manifest-path fuzz/Cargo.toml --no-default-features --target-dir target/fuzz"

# `cargo xtask`, but with the tests' profile and features, so that nothing is built twice.
xtask := 'cargo build --quiet --profile test --workspace --bin xtask --test target && "${CARGO_TARGET_DIR:-target}/debug/xtask"'

[private]
default:
    @just --list --unsorted

# Open the simulator; takes the flags of `brazier run`
run *flags:
    cargo run --release -- run "$@"

# Run any command, such as `just brazier list presets`
brazier *arguments:
    @cargo run --quiet --release -- "$@"

# Run every test, or those whose names contain the filter
test *filter: firmware
    cargo test --workspace --no-fail-fast "$@"

# Build the Windows program, and test it under Wine
test-windows *filter: current-image (dist "windows")
    cargo test --workspace --test e2e "wine::${1:-}" -- --ignored

# Build target/web/brazier.html
web: current-image
    scripts/web

# Build the web page, and test it in headless Chromium
test-web filter="": web
    cargo test --workspace --test e2e --no-run
    node --test --test-concurrency=1 --test-reporter=spec --test-name-pattern="${1:-.}" crates/web/tests/*.test.js

# Print the web page's time to first fire, and the cost of a frame
measure-web: web
    node crates/web/tests/measure.js

# Print the window's frame rate, CPU time and memory, at 1280x780 and at 4K
measure-window: (build "--release")
    scripts/measure-window

# Check formatting, types, lints and rustdoc of all code, and the types of the code for macOS and a microcontroller
lint: (rustfmt "--check") biome
    cargo check --locked {{ host }}
    cargo check --locked {{ firmware }}
    cargo clippy --locked {{ host }} -- -D warnings
    cargo clippy --locked {{ firmware }} -- -D warnings
    cargo clippy {{ fuzz }} -- -D warnings
    RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --document-private-items
    RUSTDOCFLAGS="-D warnings" cargo doc {{ firmware }} --no-deps --document-private-items
    scripts/check-targets
    shellcheck bootstrap .ci/run firmware/unpack-tool scripts/* examples/*.sh

# Format all code
format: rustfmt (biome "--write")

# Build target/firmware/brazier.bin, and print its memory use
firmware:
    {{ xtask }} firmware

# Build the firmware, and make it the released image that the program carries
release-image:
    {{ xtask }} release-image

# Fail if the released image is older than its sources
check-image:
    {{ xtask }} check-image

# Write the firmware to the board; your own build, if you edited its sources
flash *flags: current-image
    cargo run --release -- flash "$@"

# Boot the firmware on a virtual board
board *flags: current-image
    cargo run --release -- board "$@"

# Measure each built-in preset on the virtual board
bench *flags: current-image
    cargo run --release -- bench "$@"

# Count the instructions of each built-in preset, or those named, on QEMU
instructions *names:
    {{ xtask }} instructions "$@"

# Run the firmware for an emulated hour under random commands
endurance: current-image
    cargo test --workspace --test e2e endurance -- --ignored --nocapture

# Use the commands, sessions and the window at random for many seeds, against a model of what should be saved
random-use: current-image
    cargo test --workspace --lib many_seeds -- --ignored

# Fuzz each named target, or all of them, for so many seconds
fuzz seconds="60" *targets:
    scripts/fuzz "$@"

# Make this system's archive in target/dist; `dist windows` makes the Windows zip on Linux
dist *system: web
    scripts/dist "$@"

# Write docs/reference/settings.md from the core's tables
reference: build
    BRAZIER_CONFIG_DIR=target/no-presets cargo run --quiet -- list --markdown > docs/reference/settings.md

# Draw the README's GIFs, the gallery, the troubleshooting pictures and the screenshots
images: hero evening gallery symptoms screenshots

# Draw the README's GIF
hero: build
    scripts/images hero

# Draw a fire that burns down
evening: build
    scripts/images evening

# Draw docs/reference/gallery.md
gallery: build
    scripts/images gallery

# Draw the troubleshooting pictures
symptoms: build
    scripts/images symptoms

# Take the window's screenshots
screenshots: build
    scripts/images screenshots

# Only an edit of the firmware's sources calls for the cross compiler.
[private]
current-image:
    @{{ xtask }} check-image --or-own || ./bootstrap firmware

[private]
build *flags:
    cargo build "$@"

# Formats and lints the web page's scripts.
[private]
biome *flags:
    cd crates/web && ../../target/tools/node_modules/.bin/biome check --error-on-warnings "$@"

# File by file, since `cargo fmt` misses the modules that a macro declares.
[private]
rustfmt *flags:
    find crates firmware fuzz sim -name target -prune -o -name '*.rs' -exec rustfmt --edition 2024 "$@" {} +
