//! Measures one look on the firmware.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use brazier_core::{FrameSize, HEIGHT, Look, TICKS_PER_SECOND};
use brazier_emulator::{Board, FunctionCost, Image, Options, Profile};
use brazier_link::Client;
use brazier_protocol::{MAX_CHECKSUMS, PanelKind, Request, Setup, UNDRAWN};
use brazier_rig::Rig;
use brazier_st7735::Glass;

/// Frames for the fire to reach its full height before anything is counted.
const WARM_UP_FRAMES: u32 = 120;
/// Frames counted, at least.
const COUNTED_FRAMES: u32 = 120;
/// How long frames are first timed, to learn how long to wait for the rest.
const FIRST_LOOK: Duration = Duration::from_millis(100);

/// What one look costs. Counts are for an average frame.
pub struct Cost {
    /// In the engine, advancing and drawing.
    pub instructions: u64,
    /// With checksums, the panel driver, interrupt handlers and the serial link.
    pub all_instructions: u64,
    pub panel_bytes: u64,
    /// Frames a second that reach the panel while the fire runs at its 60 ticks.
    pub fps: f64,
    pub fps_uncapped: f64,
    pub peak_stack: u32,
    /// The profile's totals are for this many frames.
    pub frames: u32,
    pub profile: Profile,
}

/// Boots a board of its own, so that no figure depends on what else is measured.
pub fn measure(image: &Image, look: &Look, seed: u32, setup: Setup) -> Result<Cost> {
    let options = Options {
        glass: Glass::usual_for(setup.panel),
        ..Options::default()
    };
    let mut rig = Rig::new(Board::with_image(image, options));
    let mut client = rig
        .connect()
        .context("only Brazier's own firmware can be measured")?;
    // The first release's image has no setup, and can still be measured as it is mounted.
    if setup != Setup::DEFAULT {
        rig.explain(client.set_setup(setup))?;
    }
    rig.explain(client.set_look(look, false))?;
    rig.explain(client.change(&Request::Restart { seed, tick: 0 }))?;
    let first = run_frames(&rig, &mut client, 0, WARM_UP_FRAMES)?;

    let counters = |board: &Board| (board.now(), board.instructions(), board.panel_bytes());
    let before = counters(&rig.board());
    rig.board().start_profile();
    let frames = run_frames(&rig, &mut client, first, COUNTED_FRAMES)? - first;
    let profile = rig.board().finish_profile();
    let after = counters(&rig.board());
    // The default panel drops no frame, which a short look is enough to show.
    let ticks = match setup.panel {
        PanelKind::DEFAULT => COUNTED_FRAMES / 4,
        _ => COUNTED_FRAMES,
    };
    let fps = delivered_fps(&rig, &mut client, ticks)?;
    let peak_stack = rig.board().peak_stack();

    let all_instructions = (after.1 - before.1) / u64::from(frames);
    Ok(Cost {
        instructions: engine_instructions(&profile, setup.frame_size()).unwrap_or(all_instructions),
        all_instructions,
        panel_bytes: (after.2 - before.2) / u64::from(frames),
        fps,
        fps_uncapped: f64::from(frames) / (after.0 - before.0).as_secs_f64(),
        peak_stack,
        frames,
        profile,
    })
}

/// The engine's instructions a frame, if the image has the symbols to tell.
pub fn engine_instructions(profile: &Profile, size: FrameSize) -> Option<u64> {
    let per_call = |method: &str, calls: usize| {
        let is_it =
            |function: &&FunctionCost| function.name.replace(['<', '>'], "").ends_with(method);
        let function = profile.functions.iter().find(is_it)?;
        (function.instructions_in_calls * calls as u64).checked_div(function.calls)
    };
    let drawing = per_call("Engine::draw_row", HEIGHT);
    let drawing = drawing.or_else(|| per_call("Lines::draw", size.height()))?;
    Some(per_call("Engine::advance", 1)? + drawing)
}

/// Lets the fire run at its own pace for so many ticks, and counts those that have a checksum.
fn delivered_fps(rig: &Rig, client: &mut Client, ticks: u32) -> Result<f64> {
    /// Ticks in which a board falls as far behind as it will, before it drops frames.
    const SETTLING: u32 = 8;
    let tick = Duration::from_secs(1) / TICKS_PER_SECOND;
    let first = rig.explain(client.change(&Request::Uncap(false)))? + SETTLING;
    rig.run_for((ticks + 2 * SETTLING) * tick)?;
    let mut drawn = 0;
    for from in (first..first + ticks).step_by(MAX_CHECKSUMS) {
        let limit = (first + ticks - from).min(MAX_CHECKSUMS as u32) as u8;
        let (_, sums) = rig.explain(client.checksums(from, limit))?;
        drawn += sums.iter().filter(|&&sum| sum != UNDRAWN).count();
    }
    Ok(drawn as f64 * f64::from(TICKS_PER_SECOND) / f64::from(ticks))
}

/// Draws at least `count` frames uncapped from tick `first`, and gives the tick reached.
///
/// The board answers only between frames, so the time between two calls holds whole frames.
fn run_frames(rig: &Rig, client: &mut Client, first: u32, count: u32) -> Result<u32> {
    let began = rig.board().now();
    let mut tick_now = || rig.explain(client.change(&Request::Uncap(true)));
    let mut tick = tick_now()?;
    let mut wait = FIRST_LOOK;
    while tick.wrapping_sub(first) < count {
        rig.run_for(wait)?;
        let reached = tick_now()?;
        ensure!(reached > tick, "the firmware has stopped drawing");
        tick = reached;
        let done = tick - first;
        wait = FIRST_LOOK.max((rig.board().now() - began) * count.saturating_sub(done) / done);
    }
    Ok(tick)
}
