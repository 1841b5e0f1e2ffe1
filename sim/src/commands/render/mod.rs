//! `brazier render`: the panel's picture in a file.

mod progress;

use std::path::PathBuf;

use brazier_core::{Engine, TICKS_PER_SECOND, draw_test_card_line};
use brazier_editor::panel::EmulatedPanel;
use brazier_export::{Format, Options, SeamlessLoop, WARM_UP_TICKS};
use brazier_protocol::Rotation;
use brazier_st7735::Glass;
use clap::value_parser;

use self::progress::Progress;
use crate::args::{Chosen, DriverArgs, GlassArgs, LookArgs};
use crate::exit;
use crate::interrupt::{self, Interrupt};
use crate::picture::{Recording, format_of};

const GIF_LENGTH: u32 = 3 * TICKS_PER_SECOND;

/// The flags of `brazier render`.
#[derive(clap::Args)]
pub struct Args {
    /// File to write: .png (the last frame), .gif (an animation) or .rgb565 (every frame, raw)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Frames to run first and leave out [default: 120, so that the fire has caught; 0 for .rgb565]
    #[arg(long, value_name = "N")]
    skip: Option<u32>,
    /// Frames to render, at 60 a second [default: 1; 180 for .gif]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Size of a panel pixel in a .png or .gif, 1 to 32
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..=32))]
    scale: u32,
    /// Frames that a .gif keeps of each second, 1 to 50; its speed stays the same
    #[arg(long, value_name = "N", default_value_t = Options::DEFAULT_GIF_FPS, value_parser = value_parser!(u32).range(1..=i64::from(Options::MAX_GIF_FPS)))]
    gif_fps: u32,
    /// Blend the last second into the start, so that a .gif or .rgb565 repeats without a jump
    #[arg(long = "loop")]
    seamless: bool,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    glass: GlassArgs,
    #[command(flatten)]
    driver: DriverArgs,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let format = format_of(&args.output, args.scale)?;
    if args.seamless && format == Format::Png {
        return Err(exit::usage(
            "a .png is one picture; leave out --loop, or write a .gif",
        ));
    }
    let chosen = args.look.resolve_with_board()?;
    interrupt::held_back(|interrupt| render(args, format, &chosen, &interrupt))
}

fn render(
    args: &Args,
    format: Format,
    chosen: &Chosen,
    interrupt: &Interrupt,
) -> anyhow::Result<()> {
    let (skip, frames) = match format {
        Format::Gif => (WARM_UP_TICKS, GIF_LENGTH),
        Format::Raw => (0, 1),
        _ => (WARM_UP_TICKS, 1),
    };
    let (skip, frames) = (args.skip.unwrap_or(skip), args.frames.unwrap_or(frames));
    let driver = args.driver.with_board(&chosen.board);
    let (glass, calibration) = driver.emulating(&args.glass)?;
    let (setup, size) = (calibration.setup, calibration.setup.frame_size());
    let options = Options::new(size.width(), size.height())
        .scale(args.scale)
        .gif_fps(args.gif_fps);
    let mut recording = Recording::create(&args.output, format, options)?;

    let mut panel = EmulatedPanel::with_setup(glass, calibration.driver, setup);
    let mut engine = Box::new(Engine::new());
    engine.set_ambience(setup.ambience());
    engine.set_frame_size(size);
    engine.restart(&chosen.look, chosen.seed);

    let mut seamless = args
        .seamless
        .then(|| SeamlessLoop::new(size.width(), frames));
    let ticks = u64::from(skip)
        + seamless
            .as_ref()
            .map_or(frames.into(), SeamlessLoop::pictures_needed);
    let turns = quarter_turns(setup.rotation, glass);
    let mut progress = Progress::new(ticks);
    for tick in 0..ticks {
        interrupt.check()?;
        engine.advance();
        if tick >= u64::from(skip) {
            let picture = show(&mut panel, &engine, args.driver.test_card, turns);
            let picture = match &mut seamless {
                Some(seamless) => seamless.add(&picture),
                None => Some(&picture[..]),
            };
            picture.map_or(Ok(()), |pixels| recording.add(pixels))?;
        }
        progress.step();
    }
    recording.finish()
}

/// Sends the engine's frame or the test card, and gives the glass as seen after so many turns.
fn show(panel: &mut EmulatedPanel, engine: &Engine, test_card: bool, turns: usize) -> Box<[u16]> {
    let size = engine.frame_size();
    let picture = if test_card {
        panel.show_lines(|y, line| draw_test_card_line(size, y, line))
    } else if size == size.orientation().into() {
        // The default panel takes rows, and making them from lines would cost a quarter more.
        panel.show(|y, row| engine.draw_row(y, row));
        return panel.seen_turned(turns);
    } else {
        let mut lines = engine.lines();
        panel.show_lines(|y, line| lines.draw(y, line))
    };
    picture.turned(turns).as_slice().into()
}

/// How the module is held for the file. A half turn is not undone, since `--flip` is there to show it.
fn quarter_turns(rotation: Rotation, glass: Glass) -> usize {
    if !rotation.is_portrait() {
        return 0;
    }
    // Mirrored glass swaps the ends of its long side, which are then top and bottom.
    (rotation.quarter_turns() + 2 * usize::from(glass.mirrored())) % 4
}
