//! Faults that random use has found, each in its fewest steps.

use super::Run;
use super::steps::Step::{self, *};

/// The board with the second release's firmware.
const SECOND: usize = 2;

/// Takes each step in a round of its own, on boards 0 and 2 with one entry each.
fn play(steps: &[Step]) -> Run {
    let mut run = Run::new(0);
    steps.iter().for_each(|&step| run.play(&[step]));
    run
}

#[test]
fn a_choice_made_before_a_board_had_an_id_is_still_asked_about_after_a_reset() {
    play(&[PlugIn(SECOND), Connect, Invert, Flash(Some(1500)), Reset]);
}

#[test]
fn a_flashed_board_plays_on_although_the_window_has_a_playlist_of_its_own() {
    play(&[AddEntry, PlugIn(SECOND), Connect, Play(1), Flash(None)]);
}

#[test]
fn an_edit_beside_an_open_question_outlasts_a_replug() {
    let mut run = play(&[
        PlugIn(0),
        Connect,
        AddEntry,
        Unplug,
        Close,
        PlugIn(0),
        Connect,
    ]);
    run.play(&[TypeSeconds(1, 2000), Unplug]);
    run.play(&[Pick("candle")]);
    run.play(&[PlugIn(0)]);
}

#[test]
fn bringing_a_preset_back_leaves_the_look_that_was_tuned_from_it() {
    play(&[
        SavePreset("anna"),
        Tune(30),
        DeletePreset("anna"),
        Undo,
        Wait(1),
    ]);
}

#[test]
fn a_change_that_is_undone_while_the_board_is_away_is_not_repeated() {
    let mut run = play(&[PlugIn(0), Connect]);
    run.play(&[Rewire("DC: D3"), Wait(0), Unplug]);
    run.play(&[Undo]);
    run.play(&[PlugIn(0)]);
}

#[test]
fn a_save_goes_ahead_once_the_window_has_shown_a_refusal() {
    let mut run = play(&[PlugIn(SECOND), Connect]);
    run.play(&[Name(1), Wait(20), SaveToBoard]);
}

#[test]
fn the_offsets_that_came_with_a_turn_are_a_choice_of_their_own() {
    // Its second release's board is upside down, with a glass that lies off the middle.
    let mut run = Run::new(72);
    let turn = Rotate(brazier_protocol::Rotation::Deg0);
    let steps = [PlugIn(SECOND), Connect, turn, Close, Reset, Connect];
    steps.iter().for_each(|&step| run.play(&[step]));
    run.play(&[Use(super::values::Aspect::Driver)]);
}
