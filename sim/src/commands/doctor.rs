//! `brazier doctor`: checks a board and its panel, and says what to do next.

use std::io::Write;

use anyhow::{Result, ensure};
use brazier_link::{Check, CheckResult, DoctorOptions, FIND_WIRING_WARNING, Ports, Report, Timing};
use serde_json::{Value, json};

use super::status::wiring_json;
use crate::args::PortArgs;
use crate::exit::Stdout;
use crate::terminal::{is_attended, pick, say};
use crate::{findings, interrupt};

/// The flags of `brazier doctor`.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// Drive every free pin to find DC, CS and RES. Unplug all but the panel from D0 to D4, D6
    /// and D8 first
    #[arg(long)]
    find_wiring: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> Result<()> {
    let port = args.port.path(ports)?;
    let mut options = DoctorOptions::default();
    options.find_wiring = args.find_wiring && consents()?;
    let wire = ports.open(&port)?;
    say(format_args!(
        "Checking the board on {port}. Let it finish: this takes under 20 seconds."
    ));
    let mut activity = "";
    // Stopping half way would leave the board in its loader, and without its unsaved settings.
    let report = interrupt::held_back(|_| {
        brazier_link::doctor(wire, &port, options, |now| activity = now).map_err(Into::into)
    });
    // A short among the panel's wires can take the port away, so the moment is a finding.
    let report =
        report.inspect_err(|_| say(format_args!("It stopped at this step: {activity}.")))?;
    // Only another search can speak against what a search has found.
    let is_known = !options.find_wiring && findings::know_more_than(&report);
    let kept = match is_known {
        true => Ok(()),
        false => findings::keep(&report),
    };
    match args.json {
        true => writeln!(Stdout, "{:#}", as_json(&report))?,
        false => writeln!(Stdout, "{report}")?,
    }
    let after = ["", "after `brazier flash`, "][usize::from(report.needs_flashing)];
    if let Err(error) = kept {
        say(format_args!(
            "warning: `brazier calibrate` will not know what was found: {error}"
        ));
    } else if is_known {
        say(format_args!(
            "help: {after}`brazier calibrate` offers to take the wiring that was found before"
        ));
    } else if report.needs_calibration {
        say(format_args!(
            "help: {after}`brazier calibrate` offers to take what was found"
        ));
    }
    if report.lacks_wiring() && !options.find_wiring {
        say("help: if the panel is dark, `brazier doctor --find-wiring` tries the other pins");
    }
    let failed = report.checks_with(CheckResult::Fail).count();
    ensure!(
        failed == 0,
        "{failed} of the checks failed; each says what to do next"
    );
    Ok(())
}

/// Where nobody can be asked, the flag itself is the consent.
fn consents() -> Result<bool> {
    say(FIND_WIRING_WARNING);
    let choices = ["Yes, only the panel is on them", "No, check all else"];
    Ok(!is_attended() || pick("May those pins be driven?", &choices)? == 0)
}

fn as_json(report: &Report) -> Value {
    let check = |check: &Check| json!({"name": check.name, "result": check.result.name(), "detail": check.detail});
    let timing = |timing: &Timing| json!({"name": timing.name, "measured": timing.measured, "modelled": timing.modelled});
    // A whole number stays one, so that it can be given to --spi-clock as it is.
    let mhz = (report.findings.fastest_clean).and_then(|clock| clock.name().parse::<Value>().ok());
    json!({
        "checks": report.checks.iter().map(check).collect::<Value>(),
        "id": report.board.map(|id| id.to_string()),
        "controller": report.controller,
        "fastest_clean_mhz": mhz,
        "wiring": report.findings.wiring.map(wiring_json),
        "timings": report.timings.iter().map(timing).collect::<Value>(),
    })
}
