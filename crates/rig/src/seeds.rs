//! The long runs of the tests that use Brazier at random.

use std::ops::Range;
use std::panic::catch_unwind;

/// Runs `test` with each of the seeds that `BRAZIER_SEEDS` names, as in 7..8, or else with the
/// `usual` ones. A failure does not end the run, so that all the seeds that fail are named.
pub fn try_seeds(usual: Range<u64>, test: fn(u64)) {
    let parse = |seeds: String| {
        let (first, end) = seeds.split_once("..")?;
        Some(first.parse().ok()?..end.parse().ok()?)
    };
    let seeds = std::env::var("BRAZIER_SEEDS").map_or(Some(usual), parse);
    let failed: Vec<u64> = (seeds.expect("BRAZIER_SEEDS is a range, as in 7..8"))
        .filter(|&seed| catch_unwind(|| test(seed)).is_err())
        .collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}
