/// Changes with any one word. `cargo xtask` includes this file too.
fn checksum(words: &[u32]) -> u32 {
    let mix = |sum: u32, word: &u32| (sum ^ word).wrapping_mul(0x9E37_79B1).rotate_left(15);
    words.iter().fold(1, mix)
}
