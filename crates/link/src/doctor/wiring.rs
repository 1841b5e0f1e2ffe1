//! Whether the panel's wires are where the board takes them to be, and where else they are.

use brazier_protocol::{Pin, Signal, Wiring};

use super::panel::{Panel, PanelId, TRIES_WITH_CS, TRIES_WITHOUT_CS};
use super::{DoctorOptions, Notes};
use crate::loader::Failure;

const SEARCH: &str = "Let the doctor look for the wiring (--find-wiring)";

/// Leaves the panel with the wiring that works, if one does, and gives the id that is then known.
pub(super) async fn examine(
    panel: &mut Panel<'_, '_>,
    notes: &mut Notes<'_>,
    mut id: Option<PanelId>,
    options: DoctorOptions,
) -> Result<Option<PanelId>, Failure> {
    let given = panel.wiring;
    // This comes first, since the panel may have answered only while one of these pins lay low.
    if options.find_wiring {
        panel.drive(pins_to_try(Signal::Dc, given)).await?;
    }
    let mut doubt = match id {
        Some(_) => doubt_of(panel).await?,
        None => Some("nothing answers"),
    };
    if options.find_wiring {
        if doubt.is_some() {
            let Some(found) = find_dc_and_cs(panel).await? else {
                notes.unknown(
                    "no pins for DC and CS make the panel answer. Compare the wires with the \
                     wiring table; calibrating asks about them one by one",
                );
                return Ok(id);
            };
            (id, doubt) = (Some(found), None);
        }
        let reset = find_reset(panel).await?;
        panel.wiring = without_clashes(panel.wiring.with(Signal::Reset, reset));
    }
    let (found, words) = (panel.wiring, in_words(panel.wiring));
    if let Some(doubt) = doubt {
        notes.unknown(format!("with {words}, {doubt}. {SEARCH}"));
    } else if found.check().is_err() {
        notes.fail(format!(
            "{words}, and no pin resets the panel, so it cannot be brought into step after a boot. \
             Wire its CS to D8, or if it has none, its RES to D1, and look again"
        ));
    } else {
        notes.report.findings.wiring = Some(found);
        notes.pass(match found == given {
            true => words,
            false => format!("{words}. The board has yet to be told: calibrate it"),
        });
    }
    Ok(id)
}

/// A pin that has LEDs is left alone: they would take its pulses for white, beyond any limit of current.
fn pins_to_try(signal: Signal, wiring: Wiring) -> impl Iterator<Item = Pin> {
    (signal.usable_pins()).filter(move |&pin| wiring.pin(Signal::Leds) != Some(pin))
}

/// What speaks against the wiring by which an id has just come.
async fn doubt_of(panel: &mut Panel<'_, '_>) -> Result<Option<&'static str>, Failure> {
    let wiring = panel.wiring;
    if !panel.echoes().await? {
        return Ok(Some("the panel answers but takes no setting"));
    }
    Ok(match (wiring.pin(Signal::Cs), wiring.pin(Signal::Reset)) {
        (Some(_), _) => {
            panel.wiring = wiring.with(Signal::Cs, None);
            let answers = panel.identify(1).await?.is_some();
            panel.wiring = wiring;
            // That has changed the speed.
            panel.identify(TRIES_WITH_CS).await?;
            answers.then_some("the panel answers even while CS is high, as one without CS does")
        }
        (None, Some(reset)) if is_reset(panel, reset).await? => None,
        (None, _) => Some("the panel answers but cannot be reset"),
    })
}

/// All pins rest high, so only those that are being tried can select the panel or make a command.
async fn find_dc_and_cs(panel: &mut Panel<'_, '_>) -> Result<Option<PanelId>, Failure> {
    let pins: Vec<Pin> = pins_to_try(Signal::Dc, panel.wiring).collect();
    // A module without CS would answer to any pin as its CS, so those come first.
    let mut rounds: Vec<Vec<_>> = pins.iter().map(|&dc| vec![(dc, None)]).collect();
    for (index, &one) in pins.iter().enumerate() {
        let both_ways = |&other| vec![(one, Some(other)), (other, Some(one))];
        rounds.extend(pins[index + 1..].iter().map(both_ways));
    }
    for round in rounds {
        for (dc, cs) in round {
            panel.wiring = (panel.wiring.with(Signal::Dc, Some(dc))).with(Signal::Cs, cs);
            let tries = cs.map_or(TRIES_WITHOUT_CS, |_| TRIES_WITH_CS);
            if let Some(id) = panel.identify(tries).await?
                && panel.echoes().await?
            {
                return Ok(Some(id));
            }
        }
        // One of those pins may have been RES.
        panel.recover().await?;
    }
    Ok(None)
}

async fn find_reset(panel: &mut Panel<'_, '_>) -> Result<Option<Pin>, Failure> {
    let taken = [Signal::Dc, Signal::Cs].map(|signal| panel.wiring.pin(signal));
    for pin in pins_to_try(Signal::Reset, panel.wiring) {
        if !taken.contains(&Some(pin)) && is_reset(panel, pin).await? {
            return Ok(Some(pin));
        }
    }
    Ok(None)
}

/// Only the reset pin clears MADCTL.
async fn is_reset(panel: &mut Panel<'_, '_>, pin: Pin) -> Result<bool, Failure> {
    let is_set = panel.echoes().await?;
    panel.pulse(pin).await?;
    Ok(is_set && panel.read_madctl().await? == 0)
}

/// Takes the backlight, the button and the LEDs off pins that have turned out to be the panel's.
pub(super) fn without_clashes(mut wiring: Wiring) -> Wiring {
    let taken = [Signal::Dc, Signal::Cs, Signal::Reset].map(|signal| wiring.pin(signal));
    for signal in [Signal::Backlight, Signal::Button, Signal::Leds] {
        if taken.contains(&wiring.pin(signal)) {
            wiring = wiring.with(signal, None);
        }
    }
    wiring
}

/// Such as `DC on D3, no CS and RES on D4`.
pub(super) fn in_words(wiring: Wiring) -> String {
    let wire = |label: &str, signal| match wiring.pin(signal) {
        Some(pin) => format!("{label} on {pin}"),
        None => format!("no {label}"),
    };
    let (dc, cs) = (wire("DC", Signal::Dc), wire("CS", Signal::Cs));
    match wiring.pin(Signal::Reset) {
        Some(pin) => format!("{dc}, {cs} and RES on {pin}"),
        None => format!("{dc} and {cs}"),
    }
}
