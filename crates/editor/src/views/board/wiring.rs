//! The dialog that shows the wiring, and moves a wire to another pin.

use brazier_protocol::{Pin, Signal, Wiring};
use egui::Ui;

use super::wiring_picture;
use crate::app::App;
use crate::state::board::BoardDialog;
use crate::theme;
use crate::widgets::dialog::{buttons, footer, heading};
use crate::widgets::{self, Button, Help};
use crate::words::{explain_wiring, wire_name};

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(BoardDialog::Wiring(wiring)) = &mut app.board.dialog else {
        return;
    };
    heading(ui, "Wiring", wiring_picture::WIDTH);
    widgets::note(
        ui,
        "Unplug the board before you move a wire. Modules order their pins differently, so go by the labels.",
        theme::SOFT,
    );
    wiring_picture::show(ui, *wiring);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        Signal::ALL_WITH_LEDS
            .iter()
            .for_each(|&signal| pin_choice(ui, wiring, signal));
    });
    let (wiring, check) = (*wiring, wiring.check());
    if let Err(error) = check {
        widgets::note(ui, explain_wiring(error), theme::BAD);
    } else if wiring.pin(Signal::Leds).is_some() {
        let advice = "The Evening tab has their count. D4 must be high at power-on: if the board \
                      starts only without the LEDs, add 4.7 kΩ from D4 to 3V3.";
        widgets::note(ui, advice, theme::SOFT);
    }
    if wiring == app.preview.options.setup.wiring {
        if footer(ui).add(Button::new("Close")).clicked() {
            ui.close();
        }
        return;
    }
    let label = match app.board.following() {
        Some(_) => "Save this wiring",
        None => "Use this wiring",
    };
    if buttons(ui, label, check.is_ok()) {
        app.use_wiring(wiring);
        ui.close();
    }
}

/// Offers only the pins on which `signal` works and the board still boots.
fn pin_choice(ui: &mut Ui, wiring: &mut Wiring, signal: Signal) {
    let name = wire_name(signal);
    let without_pin = match signal {
        Signal::Dc => None,
        Signal::Reset => Some("RST"),
        Signal::Backlight => Some("3V3"),
        _ => Some("None"),
    };
    let pins: Vec<Option<Pin>> = (without_pin.map(|_| None).into_iter())
        .chain(signal.usable_pins().map(Some))
        .collect();
    let label = |pin: &Option<Pin>| {
        pin.map(Pin::name)
            .or(without_pin)
            .unwrap_or_default()
            .to_owned()
    };
    let labels: Vec<String> = pins.iter().map(label).collect();
    let chosen = pins.iter().position(|&pin| pin == wiring.pin(signal));
    let help = |_| Help::new(name, "The pin of the D1 mini that this wire goes to");
    if let Some(clicked) = widgets::choice(ui, Some(name), &labels, chosen, help) {
        *wiring = wiring.with(signal, pins[clicked]);
    }
}
