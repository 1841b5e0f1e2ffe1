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
    let (mut mine, rival) = (parts_of(choice), choice.rival_in(&app.history.wanted));
    let what = match choice {
        Choice::Playlist(_) => {
            let start = "The window's own playlist is not on this board";
            return format!("{start}: {}.", mine.join(", "));
        }
        Choice::Driver(_) => "Panel".to_owned(),
        Choice::Wiring(_) => "Wiring".to_owned(),
        Choice::Setting(setting, _) => label_of(*setting).0,
    };
    let boards = rival.as_ref().map(parts_of).unwrap_or_default();
    // With another panel, all else differs as a matter of course.
    if matches!(choice, Choice::Driver(_)) && mine.first() != boards.first() {
        mine.truncate(1);
    }
    let pairs = mine.into_iter().zip(boards);
    let (mine, boards): (Vec<_>, Vec<_>) = pairs.filter(|(mine, boards)| mine != boards).unzip();
    format!(
        "{what}: you chose {}, and the board has {}.",
        mine.join(" and "),
        boards.join(" and ")
    )
}

/// Two choices of one aspect have their parts in the same order.
fn parts_of(choice: &Choice) -> Vec<String> {
    let either = |is_so: bool, yes: &str, no: &str| if is_so { yes } else { no }.to_owned();
    match choice {
        Choice::Playlist(entries) => entries.iter().map(|entry| entry.name.clone()).collect(),
        Choice::Driver(calibration) => {
            let (driver, (x, y)) = (calibration.driver, calibration.offsets());
            vec![
                calibration.setup.panel.to_string(),
                either(driver.color_order == ColorOrder::Bgr, "BGR", "RGB"),
                either(driver.inverted, "inversion", "no inversion"),
                either(driver.swap_bytes, "swapped bytes", "bytes in order"),
                format!("offsets {x} / {y}"),
                format!("{} MHz", calibration.clock()),
            ]
        }
        Choice::Wiring(wiring) => wiring.to_string().split(',').map(String::from).collect(),
        Choice::Setting(setting, value) => vec![match format_board_value(*setting, *value) {
            text if text.is_empty() => "none".to_owned(),
            text => text + label_of(*setting).1,
        }],
    }
}
