//! Writes a fresh pattern at each SPI clock by the firmware's route, and reads it back.

use brazier_panels::dcs::{CASET, COLMOD, MADCTL, RAMWR, RASET};
use brazier_protocol::{BusClock, Calibration, Controller, Pin, Signal};

use super::Notes;
use super::commands::{MOST_PIXELS, WRITE_PIXELS, noise};
use super::panel::{Panel, byte_at};
use crate::loader::Failure;

const RAMRD: u8 = 0x2E;
/// COLMOD's parameter for reading, which is always of three bytes a pixel.
const EIGHTEEN_BITS: u8 = 0x66;
/// The pattern's place is within every controller's memory, however that is strapped.
const COLUMNS: u8 = 80;
/// Sources disagree on the clocks before the first pixel, so every number up to this is tried.
const MOST_DUMMY_CLOCKS: usize = 24;

/// How a panel gives its pixels back.
#[derive(Clone, Copy)]
struct Layout {
    dummy_clocks: usize,
    blue_first: bool,
}

impl Layout {
    fn all() -> impl Iterator<Item = Self> {
        (0..2 * (MOST_DUMMY_CLOCKS + 1)).map(|index| Self {
            dummy_clocks: index / 2,
            blue_first: index % 2 == 1,
        })
    }

    /// For each pixel of the pattern, whether it came back as another.
    fn errors(self, answer: &[u8], pattern: &[u16]) -> impl Iterator<Item = bool> {
        let starts = (self.dummy_clocks..).step_by(24);
        starts.zip(pattern).map(move |(start, &written)| {
            let mut parts = [0, 8, 16].map(|bit| u16::from(byte_at(answer, start + bit)));
            if self.blue_first {
                parts.reverse();
            }
            let [red, green, blue] = parts;
            (red >> 3 << 11 | green >> 2 << 5 | blue >> 3) != written
        })
    }
}

pub(super) async fn examine(
    panel: &mut Panel<'_, '_>,
    notes: &mut Notes<'_>,
    calibration: Option<Calibration>,
) -> Result<(), Failure> {
    // An id can be programmed, so an unlisted one does not speak against what the board is set for.
    let set_for = calibration.unwrap_or_default().setup.panel.controller();
    let controller = notes.report.findings.controller.unwrap_or(set_for);
    panel.wake().await?;
    // A pattern that went slowly shows whether reading works at all, and so whom errors accuse.
    let pattern = write(panel, controller, None).await?;
    let answer = read(panel, pattern.len()).await?;
    let Some(layout) = Layout::all().find(|each| !each.errors(&answer, &pattern).any(|bad| bad))
    else {
        notes
            .unknown("the pixels could not be read, as on some sound modules. Calibrate it by eye");
        return Ok(());
    };

    let usual = controller.usual_clock();
    let (mut fastest, mut trouble) = (None, None);
    for &clock in (BusClock::ALL.iter().rev()).filter(|clock| clock.hz() <= usual.hz()) {
        let wrong = count_wrong_pixels(panel, controller, clock, layout).await?;
        if wrong > 0 {
            trouble = Some(format!(
                "{wrong} of {MOST_PIXELS} pixels are wrong at {clock} MHz"
            ));
            break;
        }
        fastest = Some(clock);
    }
    notes.report.findings.fastest_clean = fastest;

    let in_use = calibration.map_or(usual, |calibration| calibration.clock());
    match (fastest, trouble.unwrap_or_default()) {
        (Some(clock), _) if clock == usual => notes.pass(format!(
            "clean up to {clock} MHz, the fastest that Brazier uses for it (read after {} dummy \
             clocks)",
            layout.dummy_clocks
        )),
        (Some(clock), trouble) if clock.hz() >= in_use.hz() => {
            notes.pass(format!(
                "clean up to {clock} MHz, which the board keeps to; {trouble}"
            ));
        }
        (Some(clock), trouble) => notes.fail(format!(
            "clean only up to {clock} MHz: {trouble}. Calibrate the board to {clock} MHz, or \
             shorten the wires to 10 cm"
        )),
        (None, trouble) => notes.fail(format!(
            "{trouble}, the slowest clock. Shorten the wires to 10 cm, and remove any resistor in \
             them; if DC is on D0, which is a slow pin, move it to D3"
        )),
    }
    Ok(())
}

/// A pixel counts only if it is wrong in two readings, since a reading can be wrong too.
async fn count_wrong_pixels(
    panel: &mut Panel<'_, '_>,
    controller: Controller,
    clock: BusClock,
    layout: Layout,
) -> Result<usize, Failure> {
    let pattern = write(panel, controller, Some(clock)).await?;
    let first = read(panel, pattern.len()).await?;
    if !layout.errors(&first, &pattern).any(|bad| bad) {
        return Ok(0);
    }
    let second = read(panel, pattern.len()).await?;
    let both = (layout.errors(&first, &pattern)).zip(layout.errors(&second, &pattern));
    Ok(both.filter(|&errors| errors == (true, true)).count())
}

/// Writes a new pattern at `clock`, or else a shorter one bit by bit, and gives it.
async fn write(
    panel: &mut Panel<'_, '_>,
    controller: Controller,
    clock: Option<BusClock>,
) -> Result<Vec<u16>, Failure> {
    let pixels = noise(panel.probe.fresh_seed()).map(|word| (word >> 16) as u16);
    let count = clock.map_or(MOST_PIXELS / 2, |_| MOST_PIXELS);
    let pattern: Vec<u16> = pixels.take(count).collect();
    let bytes: Vec<u8> = pattern
        .iter()
        .flat_map(|pixel| pixel.to_be_bytes())
        .collect();
    set_window(panel, controller.sixteen_bits()).await?;
    let Some(clock) = clock else {
        panel.send(RAMWR, &bytes).await?;
        return Ok(pattern);
    };
    // It would go at the clock that is in doubt, and one wrong bit makes it RAMRD.
    if panel.wiring.pin(Signal::Cs).is_none() {
        panel.send(RAMWR, &[]).await?;
    }
    let place = |signal| {
        let is_its_pin = |&pin: &Pin| panel.wiring.pin(signal) == Some(pin);
        Pin::ALL
            .iter()
            .position(is_its_pin)
            .map_or(0xFF, |at| at as u8)
    };
    let places = [
        place(Signal::Dc),
        place(Signal::Cs),
        place(Signal::Reset),
        0,
    ];
    let arguments = [u32::from_le_bytes(places), clock as u32];
    panel.probe.ask(WRITE_PIXELS, arguments, &bytes).await?;
    Ok(pattern)
}

async fn read(panel: &mut Panel<'_, '_>, pixels: usize) -> Result<Vec<u8>, Failure> {
    set_window(panel, EIGHTEEN_BITS).await?;
    let answer = panel.read(RAMRD, MOST_DUMMY_CLOCKS + 24 * pixels).await?;
    // Without CS only a reset ends the reading. It leaves the memory as it is.
    let wiring = panel.wiring;
    if let (None, Some(reset)) = (wiring.pin(Signal::Cs), wiring.pin(Signal::Reset)) {
        panel.pulse(reset).await?;
        panel.wake().await?;
    }
    Ok(answer)
}

async fn set_window(panel: &mut Panel<'_, '_>, depth: u8) -> Result<(), Failure> {
    let rows = (MOST_PIXELS / usize::from(COLUMNS)) as u8;
    panel.send(MADCTL, &[0]).await?;
    panel.send(COLMOD, &[depth]).await?;
    panel.send(CASET, &[0, 0, 0, COLUMNS - 1]).await?;
    panel.send(RASET, &[0, 0, 0, rows - 1]).await
}
