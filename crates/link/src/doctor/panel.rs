//! Talking to the panel bit by bit, and telling what it is.
//!
//! A module without CS counts every clock, and may have counted stray ones. So each register is read
//! with exactly its clocks, and only the id is asked for until the panel has shown that it is in step.

use std::time::Duration;

use brazier_panels::dcs::{MADCTL, SLPOUT};
use brazier_protocol::{Calibration, Controller, Pin, Signal, Wiring};

use super::commands::{DRIVE, EXCHANGE};
use super::probe::Probe;
use super::step::Step;
use super::{DoctorOptions, Notes, speed, wiring};
use crate::loader::Failure;

const READ_ID: u8 = 0x04;
const READ_MADCTL: u8 = 0x0B;

/// The datasheets' longest wait after a reset or SLPOUT, and a margin.
const RECOVERY: Duration = Duration::from_millis(130);
const RESET_PULSE: Duration = Duration::from_millis(5);
/// The least cycles of a clock phase, for about 1 MHz and 100 kHz. Some panels answer at only one.
const PHASES: [u32; 2] = [40, 800];
/// An unanswered request for the id moves a panel without CS on by one bit, so one of these is in step.
pub(super) const TRIES_WITHOUT_CS: usize = 9;
pub(super) const TRIES_WITH_CS: usize = PHASES.len();

/// How ids begin, whose they are, and the controller that Brazier drives them as.
const CONTROLLERS: [(&[u8], &str, Option<Controller>); 13] = [
    (&[0x7C], "ST7735", Some(Controller::St7735)),
    (&[0x5C], "ST7735", Some(Controller::St7735)),
    (&[0x83, 0x76], "ST7735", Some(Controller::St7735)),
    (&[0x85], "ST7789", Some(Controller::St7789)),
    (&[0x81], "ST7789", Some(Controller::St7789)),
    (&[0x00, 0x91, 0x02], "GC9102", None),
    (&[0x00, 0x91, 0x04], "GC9104", None),
    (&[0x00, 0x91, 0x06], "GC9106", None),
    (&[0x00, 0x91, 0x07], "GC9107", None),
    (&[0x00, 0x91, 0x08], "GC9108", None),
    (&[0x00, 0x9A, 0x01], "GC9A01", None),
    (&[0x54, 0x80, 0x66], "ILI9163", None),
    (&[0x33, 0x30, 0x25], "NV3023", None),
];

pub(super) type PanelId = [u8; 3];

/// The panel's wires, as they are taken to lie.
pub(super) struct Panel<'a, 'b> {
    pub(super) probe: &'a mut Probe<'b>,
    /// It need not pass its check.
    pub(super) wiring: Wiring,
    /// The GPIOs that are outputs. They rest high.
    driven: u32,
    phase: u32,
}

fn gpios(pins: impl IntoIterator<Item = Pin>) -> u32 {
    (pins.into_iter()).fold(0, |gpios, pin| gpios | 1 << pin.gpio())
}

impl Panel<'_, '_> {
    /// Drives these pins high and no others. One of them may have held the panel in reset.
    pub(super) async fn drive(&mut self, pins: impl Iterator<Item = Pin>) -> Result<(), Failure> {
        self.driven = gpios(pins);
        self.probe.ask(DRIVE, [self.driven; 2], &[]).await?;
        self.recover().await
    }

    /// Holds a pin low for a moment, as if it were RES.
    pub(super) async fn pulse(&mut self, pin: Pin) -> Result<(), Failure> {
        let levels = self.driven & !gpios([pin]);
        self.probe.ask(DRIVE, [self.driven, levels], &[]).await?;
        self.probe.pause(RESET_PULSE).await?;
        self.probe.ask(DRIVE, [self.driven; 2], &[]).await?;
        self.recover().await
    }

    pub(super) async fn recover(&mut self) -> Result<(), Failure> {
        self.probe.pause(RECOVERY).await
    }

    pub(super) async fn wake(&mut self) -> Result<(), Failure> {
        self.send(SLPOUT, &[]).await?;
        self.recover().await
    }

    pub(super) async fn send(&mut self, command: u8, parameters: &[u8]) -> Result<(), Failure> {
        let bytes = [&[command], parameters].concat();
        self.exchange(&bytes, 0, 0).await.map(drop)
    }

    /// The bits that follow a command, from the top of the first byte on.
    pub(super) async fn read(&mut self, command: u8, bits: usize) -> Result<Vec<u8>, Failure> {
        self.exchange(&[command], 0, bits).await
    }

    async fn exchange(
        &mut self,
        bytes: &[u8],
        command_at: u32,
        bits: usize,
    ) -> Result<Vec<u8>, Failure> {
        let wires = [Signal::Dc, Signal::Cs].map(|signal| gpios(self.wiring.pin(signal)));
        let words = [self.phase, bits as u32, bytes.len() as u32, command_at];
        let data = [words.map(u32::to_le_bytes).as_flattened(), bytes].concat();
        self.probe.ask(EXCHANGE, wires, &data).await
    }

    /// The id, if the same comes twice running. The clock then stays at the speed that brought it.
    pub(super) async fn identify(&mut self, tries: usize) -> Result<Option<PanelId>, Failure> {
        for &phase in PHASES.iter().cycle().take(tries) {
            self.phase = phase;
            let id = self.read_id().await?;
            // The pull-up makes silence read as ones.
            if id != [0xFF; 3] && id == self.read_id().await? {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    /// A panel that is out of step makes a command of the bits before ours, and ones make a harmless
    /// one. The five bytes after the id let it finish whatever it may have taken for a question.
    async fn read_id(&mut self) -> Result<PanelId, Failure> {
        const DUMMY_CLOCKS: usize = 1;
        let bits = DUMMY_CLOCKS + 24 + 40;
        let answer = self.exchange(&[0xFF, READ_ID], 1, bits).await?;
        Ok([0, 1, 2].map(|index| byte_at(&answer, DUMMY_CLOCKS + 8 * index)))
    }

    /// Whether it takes a parameter and gives it back, which needs DC at both levels. MADCTL is
    /// left other than 0.
    pub(super) async fn echoes(&mut self) -> Result<bool, Failure> {
        for value in [0x60, 0xA0] {
            self.send(MADCTL, &[value]).await?;
            if self.read_madctl().await? != value {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) async fn read_madctl(&mut self) -> Result<u8, Failure> {
        Ok(self.read(READ_MADCTL, 8).await?[0] & 0xF8)
    }
}

/// The eight bits from `bit` on.
pub(super) fn byte_at(bytes: &[u8], bit: usize) -> u8 {
    let byte = |index: usize| bytes.get(index).copied().unwrap_or(0xFF);
    (u16::from_be_bytes([byte(bit / 8), byte(bit / 8 + 1)]) >> (8 - bit % 8)) as u8
}

pub(super) async fn examine(
    probe: &mut Probe<'_>,
    notes: &mut Notes<'_>,
    calibration: Option<Calibration>,
    options: DoctorOptions,
    has_interrupt: bool,
) -> Result<(), Failure> {
    let given = calibration.unwrap_or_default().setup.wiring;
    let panel = &mut Panel {
        probe,
        wiring: given,
        driven: 0,
        phase: PHASES[0],
    };
    notes.begin(Step::Panel);
    let id = greet(panel).await?;
    note_id(notes, id);

    notes.begin(Step::Wiring);
    let found_id = wiring::examine(panel, notes, id, options).await?;
    if found_id != id {
        notes.step = Step::Panel;
        note_id(notes, found_id);
    }

    notes.begin(Step::SpiClock);
    if notes.report.findings.wiring.is_none() {
        notes.unknown("it cannot be measured without the panel's answers. Calibrate it by eye");
    } else if has_interrupt {
        speed::examine(panel, notes, calibration).await?;
    }
    Ok(())
}

/// Asks for the id by the given wiring. Some panels answer only before they are woken, some after.
async fn greet(panel: &mut Panel<'_, '_>) -> Result<Option<PanelId>, Failure> {
    let pins = [Signal::Dc, Signal::Cs, Signal::Reset].map(|signal| panel.wiring.pin(signal));
    panel.drive(pins.into_iter().flatten()).await?;
    if let Some(reset) = panel.wiring.pin(Signal::Reset) {
        panel.pulse(reset).await?;
    }
    let mut id = panel.identify(TRIES_WITHOUT_CS).await?;
    if id.is_none() {
        panel.wake().await?;
        id = panel.identify(TRIES_WITH_CS).await?;
    }
    // Zeros are also what a wire gives that something holds low.
    Ok(match id {
        Some([0, 0, 0]) if !panel.echoes().await? => None,
        id => id,
    })
}

fn note_id(notes: &mut Notes<'_>, id: Option<PanelId>) {
    let Some(id @ [a, b, c]) = id else {
        return notes.unknown(
            "it could not be read. Some sound modules cannot answer, so if it shows a picture, all \
             is well. If it is dark, check that VCC, GND, SCL on D5, SDA on D7 and RES are all \
             plugged in",
        );
    };
    let bytes = format!("id {a:02x} {b:02x} {c:02x}");
    match CONTROLLERS.iter().find(|(start, ..)| id.starts_with(start)) {
        Some(&(_, name, controller)) => {
            notes.report.controller = Some(name);
            notes.report.findings.controller = controller;
            match controller {
                Some(_) => notes.pass(format!("{name} ({bytes})")),
                None => notes.unknown(format!(
                    "{name} ({bytes}), which is often sold as an ST7735, but which Brazier has no \
                     start-up for. If calibrating leaves it dark or washed out, get a module with \
                     a true ST7735 or ST7789"
                )),
            }
        }
        None => notes.unknown(format!(
            "it answers, but with an unlisted {bytes}. Calibrate it as what it was sold as, and \
             please send in this report"
        )),
    }
}
