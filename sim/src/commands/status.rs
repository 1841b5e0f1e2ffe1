//! `status`.

use std::io::Write;
use std::thread;
use std::time::Duration;

use brazier_link::{Client, Ports, Settings};
use brazier_looks::format_board_value;
use brazier_protocol::{
    BoardSetting, BoardValue, Calibration, ColorOrder, Pin, ResetCause, Setup, Signal, Status,
    Wiring,
};
use serde_json::{Value, json};

use super::list::board_value_json;
use super::save::{Start, part_names, parts_in_words};
use crate::args::PortArgs;
use crate::exit::Stdout;
use crate::{calibration, evening};

const CYCLES_PER_MS: f64 = brazier_device::CYCLES_PER_SECOND as f64 / 1000.0;
/// A board that has just started has no rates for half a second: ask this often, this far apart.
const FIRST_RATES: (u32, Duration) = (10, Duration::from_millis(100));
const NOT_TOLD: &str = "this firmware does not tell";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// What the board has said of itself.
struct Report {
    status: Status,
    settings: Settings,
    calibration: Calibration,
    /// Every board setting, with its value unless the firmware is too old to have it.
    board_settings: Vec<(BoardSetting, Option<BoardValue>)>,
    start: Option<Start>,
    asleep: bool,
    /// Its ticks, unless the firmware is too old to burn down.
    evening: Option<u32>,
}

impl Report {
    fn read(client: &mut Client) -> anyhow::Result<Self> {
        let settings = client.settings()?;
        let calibration = calibration::read(client)?;
        let known = client.known_settings()?;
        let with_value = |setting: BoardSetting| {
            // The first firmware reports none, and can still be turned by half.
            let is_had = |value: &_| known.contains(&setting) || *value != setting.default_value();
            (
                setting,
                Some(setting.get(&calibration.setup)).filter(is_had),
            )
        };
        let (start, asleep) = (Start::of(client)?, client.is_asleep()?);
        let mut status = client.status()?;
        for _ in 0..FIRST_RATES.0 {
            if status.centi_fps == 0 {
                thread::sleep(FIRST_RATES.1);
                status = client.status()?;
            }
        }
        Ok(Self {
            status,
            settings,
            calibration,
            board_settings: BoardSetting::all().map(with_value).collect(),
            start,
            asleep,
            evening: client.evening()?,
        })
    }
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let mut client = args.port.connect(ports)?;
    let report = Report::read(&mut client)?;
    if args.json {
        writeln!(Stdout, "{:#}", to_json(&client, &report))?;
    } else {
        for (label, value) in to_lines(&client, &report) {
            writeln!(Stdout, "{label:12} {value}")?;
        }
    }
    Ok(())
}

/// The release that the board runs, such as 0.1.0.
pub fn version(client: &Client) -> String {
    let [major, minor, patch] = client.identity().release;
    format!("{major}.{minor}.{patch}")
}

fn fps(status: &Status) -> f64 {
    f64::from(status.centi_fps) / 100.0
}

fn load_percent(status: &Status) -> f64 {
    f64::from(status.load_permille) / 10.0
}

fn round_trip_ms(client: &Client) -> f64 {
    client.round_trip().as_micros() as f64 / 1000.0
}

/// The cause's name, and what more there is to say about it.
fn reset_cause(cause: ResetCause) -> (&'static str, Option<String>) {
    match cause {
        ResetCause::PowerOn => ("power-on", None),
        ResetCause::ResetPin => ("reset-pin", None),
        ResetCause::Watchdog => ("watchdog", None),
        ResetCause::Panic => ("panic", None),
        ResetCause::Exception { cause, address } => (
            "exception",
            Some(format!("cause {cause} at {address:#010x}")),
        ),
        ResetCause::Other(reason) => ("other", Some(format!("the ROM's reason {reason}"))),
    }
}

fn to_lines(client: &Client, report: &Report) -> Vec<(&'static str, String)> {
    let status = &report.status;
    let identity = client.identity();
    let firmware = format!(
        "{}, protocol {}, build {:08x} ({} this program's)",
        version(client),
        identity.protocol,
        identity.build,
        if client.is_other_build() { "not" } else { "as" }
    );
    let cost = format!(
        "{} cycles a frame ({:.1} ms)",
        status.look_cycles,
        f64::from(status.look_cycles) / CYCLES_PER_MS
    );
    let reset = match reset_cause(status.reset_cause) {
        (name, None) => name.to_owned(),
        (name, Some(detail)) => format!("{name} ({detail})"),
    };
    let errors = format!(
        "{} bad frames, {} overruns",
        status.bad_frames, status.overruns
    );
    let setup = &report.calibration.setup;
    let showing = if report.asleep && setup.is_out_at(report.evening.unwrap_or(0)) {
        "nothing: the fire is out, and the panel sleeps"
    } else if report.asleep {
        "nothing: the button has put the panel to sleep"
    } else if report.settings.test_card {
        "the test card"
    } else if setup.dimmer() == 0 {
        &format!("nothing: {}", evening::DIMMED_OUT)
    } else {
        report.settings.look.effect.name()
    };
    let playlist = match (status.playlist_len, status.playing) {
        (0, _) => "empty".to_owned(),
        (len, None) => format!("stopped, {len} stored"),
        (len, Some(index)) => format!("playing {} of {len}", u32::from(index) + 1),
    };
    let unsaved = match parts_in_words(status.unsaved) {
        _ if client.has_abandoned_trial() => "what a calibration or a check tried before it was cut short; reset the board to save again".to_owned(),
        words if words.is_empty() => "nothing".to_owned(),
        words => words,
    };
    let name = match report.calibration.setup.name.as_str() {
        "" if client.id().is_none() => NOT_TOLD,
        "" => "none; `brazier set name=NAME --save` gives it one",
        name => name,
    };
    let panel = report.calibration.setup.panel;
    vec![
        ("Port", client.port().to_owned()),
        ("Name", name.to_owned()),
        (
            "Id",
            client.id().map_or(NOT_TOLD.to_owned(), |id| id.to_string()),
        ),
        ("Panel", format!("{panel} ({})", panel.help())),
        ("Version", firmware),
        ("Frame rate", format!("{:.1} fps", fps(status))),
        ("Load", format!("{:.0}%", load_percent(status))),
        ("Look's cost", cost),
        (
            "Last reset",
            format!("{reset}, {} s ago", status.uptime_seconds),
        ),
        ("Link errors", errors),
        ("Round trip", format!("{:.1} ms", round_trip_ms(client))),
        ("Showing", showing.to_owned()),
        (
            "Evening",
            evening::in_words(setup, report.evening.unwrap_or(0)),
        ),
        ("Playlist", playlist),
        (
            "At power-on",
            report.start.map_or(NOT_TOLD.to_owned(), Start::in_words),
        ),
        ("Calibration", calibration::as_flags(&report.calibration)),
        ("Settings", settings_in_words(report)),
        ("Not saved", unsaved),
    ]
}

/// As `set` takes them, but for the name, which has a line of its own.
fn settings_in_words(report: &Report) -> String {
    let (mut words, mut lacking) = (Vec::new(), Vec::new());
    for &(setting, value) in &report.board_settings {
        match value {
            None => lacking.push(setting.name()),
            Some(BoardValue::Name(_)) => {}
            Some(value) => words.push(format!(
                "{}={}",
                setting.name(),
                format_board_value(setting, value)
            )),
        }
    }
    if !lacking.is_empty() {
        words.push(format!(
            "(newer firmware is needed for {})",
            lacking.join(", ")
        ));
    }
    words.join(" ")
}

fn to_json(client: &Client, report: &Report) -> Value {
    let status = &report.status;
    let (cause, detail) = reset_cause(status.reset_cause);
    let Calibration { driver, setup, .. } = report.calibration;
    let setting = |&(setting, value): &(BoardSetting, Option<BoardValue>)| {
        (
            setting.name(),
            value.map(|value| board_value_json(setting, value)),
        )
    };
    json!({
        "port": client.port(),
        "id": client.id().map(|id| id.to_string()),
        "panel": setup.panel.name(),
        "version": version(client),
        "protocol": client.identity().protocol,
        "build": format!("{:08x}", client.identity().build),
        "same_build": !client.is_other_build(),
        "fps": fps(status),
        "load_percent": load_percent(status),
        "look_cycles": status.look_cycles,
        "tick": client.stamp().tick,
        "uptime_seconds": status.uptime_seconds,
        "reset_cause": cause,
        "reset_detail": detail,
        "link_errors": { "bad_frames": status.bad_frames, "overruns": status.overruns },
        "round_trip_ms": round_trip_ms(client),
        "effect": report.settings.look.effect.name(),
        "test_card": report.settings.test_card,
        "asleep": report.asleep,
        "evening_seconds": report.evening.map(|ticks| ticks / brazier_core::TICKS_PER_SECOND),
        "power_on": report.start.map(|start| if start == Start::Playlist { "playlist" } else { "look" }),
        "playlist": {
            "length": status.playlist_len,
            "capacity": status.playlist_capacity,
            "playing": status.playing.map(|index| u32::from(index) + 1),
        },
        "calibration": {
            "offset": report.calibration.offsets(),
            "bgr": driver.color_order == ColorOrder::Bgr,
            "invert": driver.inverted,
            "swap_bytes": driver.swap_bytes,
            "flip": driver.flipped,
            "spi_mhz": report.calibration.clock().name().parse::<f64>().ok(),
        },
        "setup": setup_json(setup),
        "settings": report.board_settings.iter().map(setting).collect::<Value>(),
        "unsaved": part_names(status.unsaved),
    })
}

pub fn wiring_json(wiring: Wiring) -> Value {
    let wire = |&signal: &Signal| (signal.name(), wiring.pin(signal).map(Pin::name));
    let strip = wiring.pin(Signal::Leds).map(|_| &Signal::Leds);
    Signal::ALL.iter().chain(strip).map(wire).collect()
}

fn setup_json(setup: Setup) -> Value {
    json!({
        "rotate": setup.rotation.degrees(),
        "mirror": setup.mirrored,
        "wiring": wiring_json(setup.wiring),
    })
}
