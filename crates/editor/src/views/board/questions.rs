//! The user's choices that the board disagrees with, each with a button to make it and one to drop it.

use brazier_looks::format_board_value;
use brazier_protocol::ColorOrder;
use egui::Ui;

use super::settings::label_of;
use crate::app::App;
use crate::state::board::choice::Choice;
use crate::theme;
use crate::widgets::{self, Button};

pub fn show(ui: &mut Ui, app: &mut App) {
    let questions = app.open_questions();
    if !questions.is_empty() {
        widgets::section(ui, "Not on this board");
    }
    for (owner, choice) in questions {
        widgets::note(ui, words_for(&choice, app), theme::EMBER);
        ui.add_space(4.0);
        let names = ["Use", "Discard"].map(|verb| format!("{verb}: {}", choice.aspect()));
        let mut buttons = ["Put it on the board", "Discard it"].map(|it| Button::new(it).small());
        if !choice.is_playlist() {
            let [take, discard] = buttons;
            buttons = [take.named(&names[0]), discard.named(&names[1])];
        }
        let [take, discard] = buttons;
        ui.horizontal_wrapped(|ui| {
            if ui.add(take).clicked() {
                app.choose(&choice);
            }
            if ui.add(discard.quiet()).clicked() {
                app.discard_choice(owner, &choice);
            }
        });
        ui.add_space(theme::GAP);
    }
}

fn words_for(choice: &Choice, app: &App) -> String {
    let what = match choice {
        Choice::Playlist(_) => {
            let start = "The window's own playlist is not on this board";
            return format!("{start}: {}.", value_of(choice));
        }
        Choice::Driver(_) => "Driver".to_owned(),
        Choice::Wiring(_) => "Wiring".to_owned(),
        Choice::Setting(setting, _) => label_of(*setting).0,
    };
    let own = choice.rival_in(&app.history.wanted);
    let own = own.as_ref().map(value_of).unwrap_or_default();
    format!(
        "{what}: you chose {}, and the board has {own}.",
        value_of(choice)
    )
}

fn value_of(choice: &Choice) -> String {
    match choice {
        Choice::Playlist(entries) => {
            let names: Vec<&str> = entries.iter().map(|entry| entry.name.as_str()).collect();
            names.join(", ")
        }
        Choice::Driver(driver) => {
            let is_bgr = driver.color_order == ColorOrder::Bgr;
            format!(
                "{}{}{} at offsets {} / {} and {} MHz",
                if driver.inverted { "inverted " } else { "" },
                if is_bgr { "BGR" } else { "RGB" },
                if driver.swap_bytes {
                    " with swapped bytes"
                } else {
                    ""
                },
                driver.x_offset,
                driver.y_offset,
                driver.spi_clock.name()
            )
        }
        Choice::Wiring(wiring) => wiring.to_string().replace(',', " "),
        Choice::Setting(setting, value) => match format_board_value(*setting, *value) {
            text if text.is_empty() => "none".to_owned(),
            text => text + label_of(*setting).1,
        },
    }
}
