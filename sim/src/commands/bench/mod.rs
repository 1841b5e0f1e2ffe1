//! `brazier bench`: what looks cost on the virtual board.

mod measure;

use std::io::Write;
use std::num::NonZero;
use std::{panic, thread};

use anyhow::Result;
use brazier_core::{Look, Preset};
use brazier_emulator::Image;
use brazier_protocol::{PanelKind, Rotation, Setup};
use serde_json::{Map, Value, json};

use crate::args::ImageArgs;
use crate::args::LookArgs;
use crate::exit::Stdout;
use crate::terminal::{progress, say};
use measure::{Cost, engine_instructions, measure};

/// The flags of `brazier bench`.
#[derive(clap::Args)]
#[command(
    after_help = "With --preset, --effect, --palette or --set, only that look is measured. Board settings among --set hold for every look."
)]
pub struct Args {
    #[command(flatten)]
    image: ImageArgs,
    /// Print JSON: an object keyed by preset name
    #[arg(long)]
    json: bool,
    /// Add each look's instructions and cycles by function
    #[arg(long)]
    profile: bool,
    /// Measure a module that is mounted so: at 90 and 270 its long side stands upright
    #[arg(long, value_name = "0|90|180|270", default_value_t)]
    rotate: Rotation,
    /// Measure this panel, at its usual clock
    #[arg(long, value_name = "NAME", default_value_t)]
    panel: PanelKind,
    #[command(flatten)]
    look: LookArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let chosen = args.look.resolve_with_board()?;
    let image = args.image.load()?;
    let looks: Vec<(&str, Look)> = if chosen.given {
        let preset = Preset::all().find(|preset| preset.look() == chosen.look);
        vec![(preset.map_or("custom", Preset::name), chosen.look)]
    } else {
        Preset::all()
            .map(|preset| (preset.name(), preset.look()))
            .collect()
    };
    let mut setup = Setup::DEFAULT;
    (setup.panel, setup.rotation) = (args.panel, args.rotate);
    let setup = chosen.applied_to(setup)?;
    let costs = measure_all(&image, &looks, chosen.seed, setup)?;
    if costs
        .iter()
        .any(|cost| engine_instructions(&cost.profile, setup.frame_size()).is_none())
    {
        say(
            "warning: without the image's .elf file beside it, instruction counts include the whole firmware",
        );
    }

    let rows = looks.iter().map(|(name, _)| *name).zip(&costs);
    if args.json {
        let object: Map<_, _> = rows
            .map(|(name, cost)| (name.to_owned(), to_json(cost, args.profile)))
            .collect();
        return Ok(writeln!(Stdout, "{:#}", Value::Object(object))?);
    }
    writeln!(
        Stdout,
        "{:<20} {:>12} {:>14} {:>11} {:>5} {:>12}",
        "preset", "instructions", "whole firmware", "panel bytes", "fps", "uncapped fps"
    )?;
    for (name, cost) in rows {
        let Cost {
            instructions,
            all_instructions,
            panel_bytes,
            fps,
            fps_uncapped,
            ..
        } = cost;
        writeln!(
            Stdout,
            "{name:<20} {instructions:>12} {all_instructions:>14} {panel_bytes:>11} {fps:>5.1} {fps_uncapped:>12.1}"
        )?;
        if args.profile {
            print_profile(cost)?;
        }
    }
    let clock = setup.panel.controller().usual_clock();
    say(format!(
        "Counts are for one frame. Frame rates are modelled, at 160 MHz with {clock} MHz SPI, not measured on a board."
    ));
    Ok(())
}

/// Measures the looks on every core, and gives their costs in the same order.
fn measure_all(
    image: &Image,
    looks: &[(&str, Look)],
    seed: u32,
    setup: Setup,
) -> Result<Vec<Cost>> {
    let bar = progress(looks.len() as u64);
    let share = looks
        .len()
        .div_ceil(thread::available_parallelism().map_or(1, NonZero::get));
    let work = |share: &[(&str, Look)]| -> Vec<Result<Cost>> {
        share
            .iter()
            .map(|(_, look)| measure(image, look, seed, setup))
            .inspect(|_| bar.inc(1))
            .collect()
    };
    thread::scope(|scope| {
        let workers: Vec<_> = looks
            .chunks(share)
            .map(|share| scope.spawn(move || work(share)))
            .collect();
        workers
            .into_iter()
            .flat_map(|worker| {
                worker
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause))
            })
            .collect()
    })
}

/// Name, instructions and cycles a frame, for each function that takes at least one cycle a frame.
fn functions(cost: &Cost) -> impl Iterator<Item = (&str, u64, u64)> {
    let frames = u64::from(cost.frames);
    let all = cost.profile.functions.iter();
    all.map(move |function| {
        (
            function.name.as_str(),
            function.instructions / frames,
            function.cycles / frames,
        )
    })
    .filter(|&(_, _, cycles)| cycles > 0)
}

fn print_profile(cost: &Cost) -> Result<()> {
    writeln!(
        Stdout,
        "    {:>12} {:>9}  function",
        "instructions", "cycles"
    )?;
    for (name, instructions, cycles) in functions(cost) {
        writeln!(Stdout, "    {instructions:>12} {cycles:>9}  {name}")?;
    }
    Ok(writeln!(Stdout)?)
}

fn to_json(cost: &Cost, with_profile: bool) -> Value {
    let mut object = json!({
        "instructions_per_frame": cost.instructions,
        "fps": cost.fps,
        "fps_uncapped": (cost.fps_uncapped * 10.0).round() / 10.0,
        "firmware_instructions_per_frame": cost.all_instructions,
        "panel_bytes_per_frame": cost.panel_bytes,
        "peak_stack_bytes": cost.peak_stack,
    });
    if with_profile {
        object["profile"] = functions(cost)
            .map(|(name, instructions, cycles)| json!({ "function": name, "instructions": instructions, "cycles": cycles }))
            .collect();
    }
    object
}
