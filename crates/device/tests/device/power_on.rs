//! The choice between the saved look and the saved playlist.

use brazier_protocol::{AtPowerOn, LaterRequest, Parts, Refusal, Request};

use crate::bench::{Bench, look};
use crate::playlist::{listing, with_entries};

const PLAYLIST: Parts = Parts {
    playlist: true,
    ..Parts::NONE
};

fn choose(bench: &mut Bench<'_>, shows: AtPowerOn) -> Result<(), Refusal> {
    bench.attempt_later(LaterRequest::SavePowerOn(shows))
}

#[test]
fn the_choice_is_saved_alone() {
    let mut bench = with_entries("ab");
    bench.show(&look(5));
    bench.order(Request::Save(Parts::ALL));
    bench.show(&look(6));
    bench.order(Request::RemoveEntry { index: 0 });

    choose(&mut bench, AtPowerOn::Playlist).unwrap();
    assert_eq!(bench.power_on(), (AtPowerOn::Playlist, look(5)));
    assert_eq!(listing(&mut bench), "b");
    assert_eq!(listing(&mut bench.rebooted()), "Ab");

    choose(&mut bench, AtPowerOn::Look).unwrap();
    let mut rebooted = bench.rebooted();
    assert_eq!(listing(&mut rebooted), "ab");
    assert_eq!(rebooted.settings().0, look(5));
}

#[test]
fn the_playlist_cannot_be_chosen_until_an_entry_is_saved() {
    let mut bench = with_entries("a");
    let refusal = choose(&mut bench, AtPowerOn::Playlist);
    assert_eq!(refusal, Err(Refusal::NoSuchEntry));
    assert_eq!(bench.mock().chip.erased, []);
}

#[test]
fn a_repeated_choice_is_written_once() {
    let mut bench = Bench::new();
    choose(&mut bench, AtPowerOn::Look).unwrap();
    bench.seq = bench.seq.wrapping_sub(1);
    choose(&mut bench, AtPowerOn::Look).unwrap();
    assert_eq!(bench.mock().chip.erased, [0]);
}

fn assert_a_new_entry_does_not_play(mut bench: Bench<'_>) {
    assert_eq!(bench.power_on().0, AtPowerOn::Look);
    bench.put(0, "c", 1, &look(2)).unwrap();
    bench.order(Request::Save(PLAYLIST));
    assert_eq!(listing(&mut bench.rebooted()), "c");
}

#[test]
fn a_playlist_that_is_saved_empty_stops_playing_at_power_on() {
    let mut bench = with_entries("a");
    bench.order(Request::Play { index: 0 });
    bench.order(Request::Save(Parts::ALL));
    bench.order(Request::RemoveEntry { index: 0 });
    bench.order(Request::Save(PLAYLIST));
    assert_a_new_entry_does_not_play(bench);
}

#[test]
fn a_record_that_plays_an_empty_playlist_means_the_look() {
    let mut bench = Bench::new();
    bench.order(Request::Save(Parts::ALL));
    bench.mock().chip.bytes[15] = 1;
    bench.mock().chip.reseal();
    assert_a_new_entry_does_not_play(bench.rebooted());
}
