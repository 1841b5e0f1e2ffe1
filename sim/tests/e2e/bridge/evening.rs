//! The evening on the firmware image: in step with the desktop, and from the command line.

use std::time::Duration;

use anyhow::Result;
use brazier_core::Look;
use brazier_link::{Options, Verdict, VirtualBoard};
use brazier_looks::Adjustment;
use brazier_protocol::Setup;

use super::looks::preset;
use super::workbench::{MS, SECOND, Workbench};
use crate::support::{Rig, rig};

const HOUR: u32 = 3600 * 60;

/// A board with a button, and these settings.
pub fn setup_with(settings: &str) -> Setup {
    let mut setup = Setup::DEFAULT;
    setup.wiring = "button=D2".parse().unwrap();
    for setting in settings.split_whitespace() {
        let adjustment = Adjustment::parse(setting).unwrap().value;
        adjustment
            .try_apply(&mut Look::default(), &mut setup)
            .unwrap();
    }
    setup
}

fn board_with(settings: &str) -> Result<Rig> {
    let (mut rig, setup) = (rig(Default::default()), setup_with(settings));
    rig.board().rewire(VirtualBoard::wires_for(setup.wiring));
    let mut client = rig.connect()?;
    client.set_setup(setup)?;
    client.set_look(&preset("classic-candle"), false)?;
    Ok(rig)
}

fn is_black(rig: &Rig) -> bool {
    rig.board()
        .picture()
        .as_slice()
        .iter()
        .all(|&pixel| pixel == 0)
}

fn press(bench: &mut Workbench) {
    for down in [true, false] {
        bench.rig.board().set_button(down);
        bench.run_for(100 * MS);
    }
}

#[test]
fn a_window_joins_the_evening_and_stays_in_step_through_logs_dark_and_power() -> Result<()> {
    let settings = "burn-time=6h rest-time=18h gamma=1.6 dimmer=70 leds=8";
    let mut rig = board_with(settings)?;
    rig.connect()?.set_evening(4 * HOUR)?;
    let mut bench = Workbench::new(rig, Options::default());
    bench.settle();
    let began = bench.now();
    let is_near = |bench: &Workbench, ticks: u32| {
        (ticks..ticks + 90).contains(&bench.state().evening.unwrap())
    };
    bench.run_for(300 * MS);
    assert!(is_near(&bench, 4 * HOUR));

    press(&mut bench);
    assert!(is_near(&bench, 0));
    bench.run_for(200 * MS);
    bench.session.take_frame().unwrap();
    assert_eq!(bench.session.firelight().len(), 8);

    bench.session.set_evening(6 * HOUR - 10);
    bench.run_until(2 * SECOND, |bench| bench.state().asleep);
    assert!(is_black(&bench.rig));
    bench.session.set_evening(7 * 24 * HOUR - 10);
    bench.run_until(2 * SECOND, |bench| !is_black(&bench.rig));

    bench
        .session
        .set_setup(setup_with(&format!("{settings} power=off")));
    bench.run_for(400 * MS);
    press(&mut bench);
    assert!(bench.state().setup.unwrap().power);
    bench.session.set_evening(7 * HOUR);
    bench.session.light();
    bench.settle();
    assert!(is_near(&bench, 0));
    bench.run_until(2 * SECOND, |bench| !is_black(&bench.rig));
    bench.run_for(300 * MS);

    // The count would start again if step were lost. The panel takes some ticks to sleep and wake.
    let elapsed = bench.now() - began;
    assert!(Duration::from_secs(bench.frames_in_step()) / 60 > elapsed - SECOND);
    assert_eq!(bench.state().connections, 1);
    Ok(())
}

#[test]
fn a_dragged_dimmer_and_gamma_cost_no_frame() -> Result<()> {
    let mut bench = Workbench::new(board_with("leds=30")?, Options::default());
    bench.session.set_look(&Look::fireplace());
    bench.settle();
    bench.run_for(1100 * MS);
    let (frames, began) = (bench.frames_in_step(), bench.now());
    for step in 0..60 {
        let setup = setup_with(&format!(
            "leds=30 dimmer={} gamma=1.{}",
            100 - step,
            step % 10
        ));
        bench.after(step * 17 * MS, move |session| session.set_setup(setup));
    }
    bench.settle();
    bench.run_for(500 * MS);
    let due = ((bench.now() - began) * 60).as_secs();
    let drawn = bench.frames_in_step() - frames;
    assert!(drawn + 2 >= due, "{drawn} of {due}");
    Ok(())
}

#[test]
fn verifying_follows_the_evening_and_a_trial_gives_it_back() -> Result<()> {
    let mut client = board_with("burn-time=1h dimmer=40")?.connect()?;
    client.set_evening(HOUR / 2)?;
    client.begin_trial()?;
    client.set_setup(setup_with("burn-time=1s rest-time=1s"))?;
    let verdict = client.verify(&preset("classic-candle"), 3, 150, |_| {})?;
    assert_eq!(verdict, Verdict::Same);
    client.end_trial(false)?;
    let since = client.evening()?.unwrap() - HOUR / 2;
    assert!((150..220).contains(&since), "{since}");
    Ok(())
}

#[test]
fn the_doctor_tells_of_a_resting_fire_and_leaves_it_its_hour() -> Result<()> {
    let mut rig = board_with("burn-time=6h rest-time=18h")?;
    rig.connect()?.set_evening(7 * HOUR)?;
    let began = rig.board().now();
    let report = brazier_link::doctor(Box::new(rig.clone()), "virtual", Default::default(), |_| {});
    let firmware = &rig.explain(report)?.checks[0];
    assert!(firmware.detail.contains("fire is out"), "{firmware:?}");
    let since = rig.connect()?.evening()?.unwrap().checked_sub(7 * HOUR);
    let due = ((rig.board().now() - began) * 60).as_secs();
    assert!(
        due.abs_diff(since.unwrap().into()) < 30,
        "{since:?} of {due}"
    );
    Ok(())
}

#[cfg(unix)]
#[test]
fn the_commands_set_tell_and_keep_the_evening() {
    use serde_json::json;

    use super::shell::{eventually, feed, json, run};

    let mut board = crate::support::VirtualBoard::start();
    let port = &board.port().to_owned();
    run(port, "push --preset classic-candle --save").ok();
    let printed = run(
        port,
        "set burn-time=6h burn-time-=30min dimmer=40 leds=10 --save",
    )
    .ok();
    assert_eq!(printed, "burn-time=5h30min\ndimmer=40\nleds=10\n");
    board.control("power-cycle");
    assert!(run(port, "status").ok().contains("of 5h30min left"));
    let status = json(port, "status");
    let settings =
        ["power", "dimmer", "gamma", "burn-time", "rest-time"].map(|key| &status["settings"][key]);
    assert_eq!(json!(settings), json!([true, 40, 1.0, "5h30min", "off"]));
    assert_eq!(status["setup"]["wiring"]["leds"], "D4");

    feed(port, "stream", b"dimmer+=10\nburn-time=1s\n").ok();
    eventually(|| json(port, "status")["asleep"] == true);
    run(port, "push --preset candle").says(0, &["the fire has burnt out"]);
    run(port, "verify --preset classic-candle --frames 20").ok();
    assert_eq!(json(port, "status")["evening_seconds"], 1);
    run(port, "set burn-time=off power=off --save").says(0, &["it starts dark"]);
    run(port, "calibrate --rotate 0").says(0, &["the power is off"]);
    feed(port, "stream", b"dimmer=0\n").says(0, &["the power is off"]);
    run(port, "set power=on").says(0, &["the dimmer is at 0"]);
    assert!(run(port, "status").ok().contains("nothing: the dimmer"));
    run(port, "set dimmer=100").ok();
    eventually(|| json(port, "status")["asleep"] == false);

    run(port, "playlist add Den --preset hearth --seconds 7").ok();
    assert!(
        run(port, "playlist replace den")
            .ok()
            .contains("Den      7 s  candle")
    );
    run(port, "playlist shuffle").ok();
    assert_eq!(json(port, "status")["settings"]["shuffle"], true);
    run(port, "playlist save").says(0, &["`brazier playlist shuffle --save`"]);
    run(port, "calibrate --wiring reset=D4").says(2, &["add leds=none"]);
    run(port, "calibrate --wiring leds=none,reset=D4").ok();
    assert_eq!(json(port, "status")["settings"]["leds"], 0);
    assert!(run(port, "set leds=5").code != 0);
}
