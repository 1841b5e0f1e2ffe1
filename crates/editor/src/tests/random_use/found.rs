//! Faults that random use has found, each in its fewest steps.

use super::Run;
use super::steps::Step::{self, *};

/// The board with the second release's firmware.
const SECOND: usize = 2;

fn play(steps: &[Step]) {
    let mut run = Run::new(0);
    steps.iter().for_each(|&step| run.play(&[step]));
}

#[test]
fn a_choice_made_before_a_board_had_an_id_is_still_asked_about_after_a_reset() {
    play(&[PlugIn(SECOND), Connect, Invert, Flash(Some(1500)), Reset]);
}
