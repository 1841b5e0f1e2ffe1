//! Finds out what is true of a board and its panel, by a probe that the ROM runs from RAM.
//!
//! The probe, in `firmware/probe`, only does as it is told. All judging is here.

mod background;
mod chip;
#[path = "../../../../firmware/probe/src/commands.rs"]
mod commands;
mod panel;
mod probe;
mod report;
mod speed;
mod step;
mod wiring;

use std::time::Duration;

use brazier_protocol::Calibration;

pub use self::background::Checkup;
use self::commands::FAREWELL;
use self::probe::Probe;
pub use self::report::{Check, CheckResult, Findings, Report, Timing};
use self::step::Step;
use crate::client::{Conversation, EveningMark};
use crate::loader::{self, Failure, RamProgram};
use crate::task::block_on;
use crate::wire::{Line, SharedLine};
use crate::{Contents, Error, Wire};

/// What to tell a person before they allow [`DoctorOptions::find_wiring`].
pub const FIND_WIRING_WARNING: &str = "Looking for the wiring drives D0 to D4, D6 and D8 high and \
    low for a few seconds. Unplug all but the panel from those pins, and press no button on them.";

/// What the doctor may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DoctorOptions {
    /// Whether it may drive every free pin, to find DC, CS and RES. Ask the user first, with
    /// [`FIND_WIRING_WARNING`]. Otherwise it drives only the pins that the board is set for, or
    /// without firmware those that a new board would drive.
    pub find_wiring: bool,
}

/// Checks the ESP8266 at the end of `wire` and its panel, under any firmware or none. It writes
/// nothing to the flash. The board restarts, and is given back its evening and what it had not saved.
///
/// `progress` is told what is being done. What is wrong with the board is in the report; an error
/// means that the port is at fault. Messages call the wire `name`.
///
/// ```no_run
/// use brazier_link::{DoctorOptions, Ports, SystemPorts, doctor};
///
/// let wire = SystemPorts.open("COM3")?;
/// let report = doctor(wire, "COM3", DoctorOptions::default(), |step| eprintln!("{step}"))?;
/// println!("{report}");
/// # Ok::<(), brazier_link::Error>(())
/// ```
pub fn doctor(
    wire: Box<dyn Wire>,
    name: &str,
    options: DoctorOptions,
    mut progress: impl FnMut(&'static str),
) -> Result<Report, Error> {
    let mut progress = |step: Step| progress(step.activity());
    block_on(visit(Line::new(wire, name), options, &mut progress))
}

/// The report as it grows, and the check that is under way.
struct Notes<'a> {
    report: Report,
    step: Step,
    progress: &'a mut dyn FnMut(Step),
}

impl Notes<'_> {
    fn begin(&mut self, step: Step) {
        self.step = step;
        (self.progress)(step);
    }

    fn note(&mut self, result: CheckResult, detail: impl Into<String>) {
        let check = &mut self.report.checks[self.step as usize];
        (check.result, check.detail) = (result, detail.into());
    }

    fn pass(&mut self, detail: impl Into<String>) {
        self.note(CheckResult::Pass, detail);
    }

    fn fail(&mut self, detail: impl Into<String>) {
        self.note(CheckResult::Fail, detail);
    }

    fn unknown(&mut self, detail: impl Into<String>) {
        self.note(CheckResult::Unknown, detail);
    }
}

async fn visit(
    line: Line,
    options: DoctorOptions,
    progress: &mut dyn FnMut(Step),
) -> Result<Report, Error> {
    let line = SharedLine::new(line);
    let notes = &mut Notes {
        report: Report::new(),
        step: Step::Firmware,
        progress,
    };
    let held = read_contents(line.lend(), notes).await?;
    let calibration = (held.as_ref()).map(|held| held.contents.calibration());
    let examined = run_probe(&mut line.lend(), notes, calibration, options).await;
    // If the port was lost, the last step that was told is the one that it was lost in.
    if examined.is_ok() {
        notes.begin(Step::Restart);
    }
    let restarted = loader::into_firmware(&mut line.lend()).await;
    examined.and(restarted)?;
    match &held {
        Some(held) => give_back(line.lend(), notes, held).await?,
        // Nothing has answered, so there may be no board.
        None if notes.report.board.is_none() => {}
        None => notes.pass("nothing was written, and the board was reset"),
    }
    notes.report.compare_with(calibration);
    Ok(notes.report.clone())
}

fn is_fault_of_the_port(error: &Error) -> bool {
    matches!(error, Error::Unplugged(_) | Error::OtherReader(_))
}

/// What the restart takes from a board.
struct Held {
    contents: Contents,
    evening: Option<EveningMark>,
}

impl Held {
    /// Whoever calls the doctor to a dark panel must hear that nothing is broken.
    fn why_dark(&self) -> &'static str {
        let setup = &self.contents.setup;
        if self.evening.is_some_and(|mark| setup.is_out_at(mark.ticks)) {
            ". Its fire is out, so the panel stays dark until you set power=on"
        } else if setup.dimmer() == 0 {
            ". Its dimmer is at 0, so the panel stays dark until you raise that"
        } else {
            ""
        }
    }
}

async fn read_contents(line: Line, notes: &mut Notes<'_>) -> Result<Option<Held>, Error> {
    notes.begin(Step::Firmware);
    let read = async {
        let mut conversation = Conversation::open(line).await?;
        let [major, minor, patch] = conversation.identity().release;
        let build = conversation.identity().build;
        let version = format!("Brazier {major}.{minor}.{patch} answers, build {build:08x}");
        let is_old = conversation.id().is_none();
        let evening = conversation.mark_evening().await?;
        let contents = Contents::read(conversation).await?;
        Ok((Held { contents, evening }, version, is_old))
    };
    match read.await {
        Ok((held, version, is_old)) => {
            notes.report.needs_flashing = is_old;
            let (panel, why_dark) = (held.contents.setup.panel, held.why_dark());
            notes.pass(format!("{version}, set for the {panel}{why_dark}"));
            return Ok(Some(held));
        }
        Err(error) if is_fault_of_the_port(&error) => return Err(error),
        Err(Error::Silent(_) | Error::OtherFirmware(_)) => notes.unknown(
            "no Brazier firmware answers. If the board is new, flash it; if it has been flashed, \
             remove anything that joins D3 to GND, and see the checks below",
        ),
        Err(error) => notes.unknown(format!("{error}; flash the board")),
    }
    Ok(None)
}

async fn give_back(line: Line, notes: &mut Notes<'_>, held: &Held) -> Result<(), Error> {
    let given = async {
        let conversation = Conversation::open(line).await?;
        let mut conversation = held.contents.give_to(conversation).await?;
        conversation.resume_evening(held.evening).await
    };
    match given.await {
        Ok(()) => notes.pass("nothing was written, and the board has all its settings again"),
        Err(error) if is_fault_of_the_port(&error) => return Err(error),
        Err(error) => notes.fail(format!(
            "the board could not be given back its unsaved settings ({error}). Remove anything \
             that joins D3 to GND and press its reset button: it starts with what it has saved"
        )),
    }
    Ok(())
}

async fn run_probe(
    line: &mut Line,
    notes: &mut Notes<'_>,
    calibration: Option<Calibration>,
    options: DoctorOptions,
) -> Result<(), Error> {
    notes.begin(Step::Chip);
    let mut probe = match RamProgram::start(line, brazier_image::PROBE).await {
        Ok(program) => Probe(program),
        Err(error) if is_fault_of_the_port(&error) => return Err(error),
        Err(error) => {
            notes.fail(why_no_probe(&error));
            return Ok(());
        }
    };
    let examined = async {
        if chip::examine(&mut probe, notes).await? {
            let has_interrupt = chip::check_interrupt(&mut probe, notes).await?;
            panel::examine(&mut probe, notes, calibration, options, has_interrupt).await?;
        }
        Ok(())
    };
    match examined.await {
        Ok(()) => {
            notes.begin(Step::Watchdog);
            probe.0.leave().await;
            check_watchdog(line, notes).await
        }
        Err(Failure::Final(error)) => Err(error),
        Err(Failure::Passing(cause)) => {
            let advice = notes.step.advice_if_fatal();
            notes.fail(format!("the probe died in this check ({cause}). {advice}"));
            // Where RTS resets nothing, only the loader leads back to the firmware.
            let entered = loader::enter(line).await.err();
            entered.filter(is_fault_of_the_port).map_or(Ok(()), Err)
        }
    }
}

fn why_no_probe(error: &Error) -> String {
    match error {
        Error::NoLoader(_) => {
            "no serial loader answers. Check that this is the board's port, that \
            the cable carries data, and that nothing pulls D8 high or D4 low: try without the \
            panel's wires there. Failing that, join D3 to GND through 470 ohms, press the board's \
            reset button, and check again"
                .to_owned()
        }
        other => other.to_string(),
    }
}

/// The probe has left by the watchdog, as the firmware does after a crash.
async fn check_watchdog(line: &mut Line, notes: &mut Notes<'_>) -> Result<(), Error> {
    line.pause(Duration::from_millis(100)).await?;
    match loader::read_words(line, [chip::RESET_REASON, FAREWELL.0]).await {
        Err(Failure::Final(error)) => return Err(error),
        Ok([reason, word]) if chip::is_watchdog(reason) && word == FAREWELL.1 => {
            notes.pass("it restarts the chip, and RTC memory outlasts that");
        }
        Ok([reason, _]) if chip::is_watchdog(reason) => notes.unknown(
            "it restarts the chip, but a word in RTC memory was lost. The fire is not affected; \
             please send in this report",
        ),
        _ => notes.unknown(
            "its restart could not be seen. The fire is not affected; please send in this report",
        ),
    }
    Ok(())
}
