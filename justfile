# `./bootstrap RECIPE` installs what a recipe needs, then runs it. A new recipe's needs go in there.

set positional-arguments

export PATH := justfile_directory() / "target/tools/bin:" + env_var("PATH")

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

# Check formatting, types and lints of all code
lint:
    cargo fmt --all --check
    cargo fmt --manifest-path firmware/Cargo.toml --all --check
    cargo check --locked --workspace --all-targets
    cargo check --locked --manifest-path firmware/Cargo.toml --workspace --target-dir target/firmware/lint
    cargo clippy --workspace --all-targets -- -D warnings
    cargo clippy --manifest-path firmware/Cargo.toml --workspace --target-dir target/firmware/lint -- -D warnings
    shellcheck bootstrap .ci/run firmware/unpack-tool scripts/*

# Format all code
format:
    cargo fmt --all
    cargo fmt --manifest-path firmware/Cargo.toml --all

# Build target/firmware/brazier.bin, and print its memory use
firmware:
    cargo xtask firmware

# Build the firmware and write it to the board
flash *flags: firmware
    cargo run --release -- flash "$@"

# Boot the firmware on a virtual board
board *flags: firmware
    cargo run --release -- board "$@"

# Measure each built-in preset on the virtual board
bench *flags: firmware
    cargo run --release -- bench "$@"

# Count each built-in preset's instructions on QEMU
instructions:
    cargo xtask instructions

# Make target/dist/brazier-VERSION-SYSTEM.tar.gz
dist: firmware release
    scripts/dist

# Write docs/reference.md from the core's tables
reference:
    cargo build
    BRAZIER_CONFIG_DIR=target/no-presets target/debug/brazier list --markdown > docs/reference.md

[private]
release:
    cargo build --release
