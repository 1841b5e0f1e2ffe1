//! What is only tried is never saved.

use brazier_protocol::{
    DriverSettings, LaterRequest, Parts, Refusal, Request, Rotation, Setup, SpiClock,
};

use crate::bench::{Bench, look};

const SLOW: DriverSettings = DriverSettings {
    spi_clock: SpiClock::Mhz13,
    ..DriverSettings::DEFAULT
};

fn try_things(bench: &mut Bench<'_>) {
    let mut turned = Setup::DEFAULT;
    turned.rotation = Rotation::Deg90;
    bench.attempt_later(LaterRequest::Trial(true)).unwrap();
    bench.show(&look(2));
    bench.set_setup(turned);
    bench.order(Request::SetDriver(SLOW));
}

#[test]
fn the_next_program_finds_what_was_there_before_an_unfinished_trial() {
    let mut bench = Bench::new();
    bench.show(&look(1));
    try_things(&mut bench);
    try_things(&mut bench);
    assert_eq!(
        bench.attempt(Request::Save(Parts::ALL)),
        Err(Refusal::OutOfRange)
    );
    bench.ask(Request::Hello { session: 99 });
    bench.order(Request::Save(Parts::ALL));
    let mut bench = bench.rebooted();
    assert_eq!(bench.settings(), (look(1), DriverSettings::DEFAULT));
    assert_eq!(bench.setup().0, Setup::DEFAULT);
}

#[test]
fn a_playlist_that_a_trial_stopped_plays_again() {
    let mut bench = Bench::new();
    bench.put(0, "one", 60, &look(0)).unwrap();
    bench.put(1, "two", 60, &look(1)).unwrap();
    bench.order(Request::Play { index: 1 });
    try_things(&mut bench);
    bench.ask(Request::Hello { session: 99 });
    assert_eq!(
        (bench.status().playing, bench.settings().0),
        (Some(1), look(1))
    );
}

#[test]
fn a_trial_that_was_ended_stands() {
    let mut bench = Bench::new();
    try_things(&mut bench);
    bench.attempt_later(LaterRequest::Trial(false)).unwrap();
    bench.ask(Request::Hello { session: 99 });
    bench.order(Request::Save(Parts::ALL));
    assert_eq!(bench.rebooted().settings(), (look(2), SLOW));
}
