//! `brazier board`: the emulator in real time, behind a pseudo-terminal and a window.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::mem::discriminant;
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use brazier_emulator::{Board, Fault, Flash, Image, Options, Terminal};
use brazier_link::{VirtualBoard, keep_real_time};
use brazier_protocol::{BoardId, Calibration, Setup, Signal, Wiring, crc32};
use brazier_st7735::Glass;

use crate::args::{GlassArgs, ImageArgs, Level, ModuleArgs};
use crate::calibration::module_flags;
use crate::exit::Stdout;
use crate::picture::save_still;
use crate::terminal::say;

/// The flags of `brazier board`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    image: ImageArgs,
    /// Keep the board's flash in this file, so that firmware and saved settings last. Firmware
    /// already in it is replaced only by --image
    #[arg(long, value_name = "FILE")]
    flash: Option<PathBuf>,
    /// The chip's id, such as c0ffee [default: the same for the same --flash file, else a new one]
    #[arg(long, value_name = "HEX", value_parser = parse_id)]
    id: Option<BoardId>,
    /// Install no firmware: be a new board, waiting for `brazier flash`
    #[arg(long, conflicts_with = "image")]
    blank: bool,
    /// Open no window
    #[arg(long)]
    headless: bool,
    /// Obey lines on standard input until it ends: reset, power-cycle, button down, button up,
    /// screenshot FILE
    #[arg(long)]
    controls: bool,
    /// Make the board's crystal this many parts a million fast, or slow if negative
    #[arg(long, value_name = "PPM", default_value_t = 0, allow_negative_numbers = true,
          value_parser = clap::value_parser!(i32).range(-900_000..=900_000))]
    drift: i32,
    /// Plant a fault: no-panel, unreadable-panel, no-spi-interrupt or spi-limit=MHZ. May be repeated
    #[arg(long = "fault", value_name = "NAME")]
    faults: Vec<Fault>,
    #[command(flatten)]
    module: ModuleArgs,
    #[command(flatten)]
    glass: GlassArgs,
    /// Wire the module and a button to other pins, as in dc=D3,reset=D4,backlight=D1,button=D2.
    /// With cs=none the module has no CS. In the window, the B key is the button
    #[arg(long, value_name = "WIRE=PIN,...")]
    wiring: Option<Wiring>,
    /// The level at which the module's backlight pin gives light [default: high]
    #[arg(
        long,
        value_name = "low|high",
        ignore_case = true,
        hide_possible_values = true
    )]
    backlight_on: Option<Level>,
}

fn parse_id(input: &str) -> Result<BoardId, &'static str> {
    (input.parse()).map_err(|_| "give up to 8 hexadecimal digits, such as c0ffee")
}

/// What the other threads ask of the board's.
enum Order {
    Control(String),
    Show(Sender<Vec<u16>>),
    Button { down: bool },
    Quit,
}

pub fn run(args: &Args) -> Result<()> {
    let mut setup = args.module.applied_to(Calibration::DEFAULT).setup;
    setup.wiring = args.wiring.unwrap_or_default();
    setup.backlight_on_low = args.backlight_on == Some(Level::Low);
    let mut board = assemble(args, args.glass.glass_of(setup.panel)?)?;
    if args.wiring.is_some() {
        let mut wires = VirtualBoard::wires_for(setup.wiring);
        wires.backlight_on_low = setup.backlight_on_low;
        board.rewire(wires);
    }
    let terminal = Terminal::open().context("cannot make a pseudo-terminal")?;
    let port = terminal.path().display().to_string();
    writeln!(Stdout, "{port}")?;
    Stdout.flush()?;
    if !args.controls {
        say(format_args!(
            "The virtual board is running; try `brazier --port {port}`. Ctrl-C unplugs it."
        ));
        if setup != Setup::DEFAULT {
            say(format_args!(
                "As with a real board, the firmware has to be told of its module once:\n  \
                 brazier calibrate --port {port}{} --save",
                module_flags(&setup)
            ));
        }
    }

    let (orders, inbox) = mpsc::channel();
    if args.controls {
        let orders = orders.clone();
        thread::spawn(move || {
            let lines = io::stdin()
                .lines()
                .map_while(Result::ok)
                .map(Order::Control);
            lines
                .chain([Order::Quit])
                .try_for_each(|order| orders.send(order))
        });
    }
    if args.headless {
        return keep_time(board, setup, terminal, &inbox);
    }

    let running = thread::spawn(move || keep_time(board, setup, terminal, &inbox));
    let title = format!("Brazier virtual board on {port}");
    let mut was_down = false;
    let shown = crate::window::show_glass(&title, setup, |down| {
        if std::mem::replace(&mut was_down, down) != down {
            orders.send(Order::Button { down }).ok()?;
        }
        let (reply, picture) = mpsc::channel();
        orders.send(Order::Show(reply)).ok()?;
        picture.recv().ok()
    });
    // The board may have stopped first.
    let _ = orders.send(Order::Quit);
    running
        .join()
        .map_err(|_| anyhow!("the emulator crashed"))??;
    shown.context("cannot show the glass (--headless runs the board without a window)")
}

/// A board with the flash and the firmware that the flags ask for.
fn assemble(args: &Args, glass: Glass) -> Result<Board> {
    let image = args.image.load()?;
    let mut flash = match &args.flash {
        Some(path) => {
            Flash::open(path).with_context(|| format!("cannot use {} as flash", path.display()))?
        }
        None => Flash::blank(),
    };
    let bootable = Image::parse(flash.bytes()).is_ok();
    if args.image.given() || !(bootable || args.blank) {
        flash.install(&image);
    } else if !bootable {
        say("The board's flash holds no firmware: write it with `brazier flash --port`.");
    }
    let options = Options {
        glass,
        drift_ppm: args.drift,
        ..Options::default()
    };
    let mut board = Board::new(flash, options);
    board.set_chip_id(chip_id(args)?);
    board.use_symbols_of(&image);
    for &fault in &args.faults {
        board.plant(fault);
    }
    Ok(board)
}

/// The flash file must exist by now.
fn chip_id(args: &Args) -> Result<u32> {
    /// The part of a real chip's id that is the end of its MAC address.
    const SIX_DIGITS: u32 = 0xFF_FFFF;
    Ok(match (args.id, &args.flash) {
        (Some(id), _) => id.number(),
        (None, Some(path)) => {
            crc32(path.canonicalize()?.as_os_str().as_encoded_bytes()) & SIX_DIGITS
        }
        (None, None) => RandomState::new().hash_one(()) as u32 & SIX_DIGITS,
    })
}

/// The picture as someone sees it who looks at the mounted module.
fn seen(board: &Board, setup: Setup) -> Vec<u16> {
    let picture = board.picture().turned(setup.rotation.quarter_turns());
    let mut pixels = picture.as_slice().to_vec();
    if setup.mirrored {
        (pixels.chunks_mut(picture.width())).for_each(<[u16]>::reverse);
    }
    pixels
}

/// Runs the board at the pace of the wall clock until it stops or is told to quit.
fn keep_time(
    mut board: Board,
    setup: Setup,
    mut terminal: Terminal,
    inbox: &Receiver<Order>,
) -> Result<()> {
    let mut reported = HashSet::new();
    let mut run_for = |slice: Duration| {
        terminal
            .exchange(&mut board)
            .context("the pseudo-terminal failed")?;
        let slice_ends = board.now() + slice;
        while let Err(stop) = board.run_for(slice_ends.saturating_sub(board.now())) {
            if board.resume() {
                // A mistake in a driver comes again with every frame.
                if reported.insert((discriminant(&stop.reason), stop.address)) {
                    say(format_args!("warning: {stop}"));
                }
            } else if terminal.serves_esptool() {
                say(format_args!(
                    "esptool's stub cannot run here ({stop}): pass it --no-stub."
                ));
                board.reset();
            } else {
                bail!("the virtual board stopped: {stop}");
            }
        }
        match inbox.try_recv() {
            Ok(Order::Control(line)) => match control(&mut board, setup, line.trim()) {
                Ok(()) => writeln!(Stdout, "ok")?,
                Err(error) => writeln!(Stdout, "error: {error:#}")?,
            },
            Ok(Order::Show(reply)) => drop(reply.send(seen(&board, setup))),
            Ok(Order::Button { down }) => board.set_button(down),
            Ok(Order::Quit) | Err(TryRecvError::Disconnected) => return Ok(Break(Ok(()))),
            Err(TryRecvError::Empty) => {}
        }
        Ok(Continue(()))
    };
    keep_real_time(|slice| run_for(slice).unwrap_or_else(|error| Break(Err(error))))
}

fn control(board: &mut Board, setup: Setup, line: &str) -> Result<()> {
    match line.split_once(' ').unwrap_or((line, "")) {
        ("reset", "") => board.reset(),
        ("power-cycle", "") => board.power_cycle(),
        ("button", _) if setup.wiring.pin(Signal::Button).is_none() => {
            bail!("this board has no button; start it with --wiring button=D2")
        }
        ("button", position @ ("down" | "up")) => board.set_button(position == "down"),
        ("screenshot", path) if !path.is_empty() => {
            let (path, pixels) = (Path::new(path.trim()), seen(board, setup));
            crate::interrupt::held_back(|_| save_still(path, &pixels, setup.frame_size(), 1))?;
        }
        _ => bail!(
            "`{line}` is not one of reset, power-cycle, button down, button up and screenshot FILE"
        ),
    }
    Ok(())
}
