//! What the doctor has found, and how it reads as plain text.

use std::fmt;

use brazier_protocol::{BoardId, BusClock, Calibration, Controller, PanelKind, Signal, Wiring};

use super::step::{STEPS, Step};

const NOT_TRIED: &str = "not tried, because of the failure above";

/// All that the doctor has found. As text it is fit for a bug report.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Always the same checks, in the same order.
    pub checks: Vec<Check>,
    /// The chip's id.
    pub board: Option<BoardId>,
    /// The name of the panel's controller, even if Brazier does not drive it.
    pub controller: Option<&'static str>,
    /// What a calibration can take over.
    pub findings: Findings,
    /// Whether the board is set for another controller, other pins or too fast a clock. One without
    /// firmware counts as a new one.
    pub needs_calibration: bool,
    /// Whether the board has no firmware that answers, or one too old to take all that can be found.
    pub needs_flashing: bool,
    /// What instructions cost.
    pub timings: Vec<Timing>,
}

/// One thing that the doctor has tried.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// Such as `spi-interrupt`.
    pub name: &'static str,
    /// How it went.
    pub result: CheckResult,
    /// What was seen and, unless all is well, what to do next.
    pub detail: String,
}

/// How a check went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckResult {
    /// The hardware does what Brazier needs of it.
    Pass,
    /// It does not.
    Fail,
    /// That could not be told, which accuses nothing.
    Unknown,
}

/// What was measured of a panel, and so need not be asked: see [`Guide::with_findings`](crate::Guide::with_findings).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// Its controller, if that is one which Brazier drives.
    pub controller: Option<Controller>,
    /// The wiring by which it answers. The backlight and the button are as the board had them.
    pub wiring: Option<Wiring>,
    /// The fastest clock at which a pattern arrived whole, up to the controller's usual one.
    pub fastest_clean: Option<BusClock>,
}

/// The cycles that an instruction takes at 160 MHz.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// Such as `taken branch`.
    pub name: &'static str,
    /// The mean of 64 in a row.
    pub measured: f64,
    /// What the virtual board charges, and so what every modelled frame rate rests on.
    pub modelled: u32,
}

impl CheckResult {
    /// `pass`, `fail` or `unknown`.
    pub const fn name(self) -> &'static str {
        ["pass", "fail", "unknown"][self as usize]
    }
}

impl Findings {
    /// Whether the panel may be this one.
    pub(crate) fn admits(&self, panel: PanelKind) -> bool {
        (self.controller).is_none_or(|controller| controller == panel.controller())
    }

    /// `wiring` with DC, CS and RES where they were found.
    pub(crate) fn applied_to(&self, wiring: Wiring) -> Wiring {
        let found = self.wiring.unwrap_or(wiring);
        let take = |wiring: Wiring, signal| wiring.with(signal, found.pin(signal));
        let signals = [Signal::Dc, Signal::Cs, Signal::Reset].into_iter();
        super::wiring::without_clashes(signals.fold(wiring, take))
    }
}

impl Report {
    pub(super) fn new() -> Self {
        let not_reached = |&(name, _)| Check {
            name,
            result: CheckResult::Unknown,
            detail: NOT_TRIED.to_owned(),
        };
        Self {
            checks: STEPS.iter().map(not_reached).collect(),
            board: None,
            controller: None,
            findings: Findings::default(),
            needs_calibration: false,
            needs_flashing: true,
            timings: Vec::new(),
        }
    }

    pub(super) fn compare_with(&mut self, calibration: Option<Calibration>) {
        let (has, found) = (calibration.unwrap_or_default(), self.findings);
        self.needs_calibration = !found.admits(has.setup.panel)
            || (found.wiring).is_some_and(|wiring| wiring != has.setup.wiring)
            || (found.fastest_clean).is_some_and(|clock| clock.hz() < has.clock().hz());
    }

    /// The checks that went this way.
    pub fn checks_with(&self, result: CheckResult) -> impl Iterator<Item = &Check> {
        (self.checks.iter()).filter(move |check| check.result == result)
    }

    /// Whether the panel did not answer by the wiring that was tried, or only in part.
    pub fn lacks_wiring(&self) -> bool {
        // Driving more pins is no cure for a probe that has died.
        let has_survived = self.checks[Step::Watchdog as usize].detail != NOT_TRIED;
        has_survived && !self.timings.is_empty() && self.findings.wiring.is_none()
    }

    /// The whole in a sentence or two.
    pub fn summary(&self) -> String {
        let names = |result| {
            let names: Vec<_> = self.checks_with(result).map(|check| check.name).collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        let verdict = match (names(CheckResult::Fail), names(CheckResult::Unknown)) {
            (Some(failed), _) => format!("Failed: {failed}."),
            (None, Some(open)) => format!("Nothing failed. Still unknown: {open}."),
            (None, None) => "Every check passed.".to_owned(),
        };
        let cure = ["calibrate it", "flash it, and then calibrate it"];
        let cure = cure[usize::from(self.needs_flashing)];
        match self.needs_calibration {
            true => format!("{verdict} The board is not yet set for what was found: {cure}."),
            false => verdict,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const INDENT: usize = 26;
        const WIDTH: usize = 100;
        let (version, system) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
        let system = if system.is_empty() {
            "a web page"
        } else {
            system
        };
        writeln!(f, "Brazier {version} doctor, on {system}\n")?;
        for check in &self.checks {
            let mut line = format!("{:9}{:16}", check.result.name(), check.name);
            for word in check.detail.split(' ') {
                if line.len() + 1 + word.len() > WIDTH {
                    writeln!(f, "{line}")?;
                    line = " ".repeat(INDENT - 1);
                }
                line = format!("{line} {word}");
            }
            writeln!(f, "{line}")?;
        }
        if !self.timings.is_empty() {
            writeln!(f, "\n{:INDENT$}measured  modelled", "Cycles at 160 MHz")?;
        }
        for timing in &self.timings {
            let (measured, modelled) = (timing.measured, timing.modelled);
            writeln!(f, "{:INDENT$}{measured:8.1}{modelled:10}", timing.name)?;
        }
        write!(f, "\n{}", self.summary())
    }
}

/// Such as `an ST7789 with DC on D0 and CS on D8, clean at 40 MHz`.
impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.controller {
            Some(controller) => write!(f, "an {controller}")?,
            None => f.write_str("a panel")?,
        }
        if let Some(wiring) = self.wiring {
            write!(f, " with {}", super::wiring::in_words(wiring))?;
        }
        (self.fastest_clean).map_or(Ok(()), |clock| write!(f, ", clean at {clock} MHz"))
    }
}
