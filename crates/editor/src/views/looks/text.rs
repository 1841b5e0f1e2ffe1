//! The words in the fire.

use brazier_core::{Group, Text};
use egui::{Event, Id, Ui};

use super::fire;
use crate::app::App;
use crate::state::looks::text_field::TextField;
use crate::state::looks::tuning::Transition;
use crate::state::view::Tab;
use crate::theme;
use crate::widgets::{self, Help};

fn field_id() -> Id {
    Id::unique("words")
}

/// While the Text tab is open, letters go to its field, wherever the last click was. Call this
/// before they can be taken for shortcuts.
pub fn claim_typing(ui: &Ui, app: &App) {
    let is_text = |event: &Event| match event {
        Event::Text(_) => true,
        Event::Paste(pasted) => !pasted.trim().contains('\n'),
        _ => false,
    };
    let typed = ui.input(|input| input.events.iter().any(is_text));
    if typed && app.view.tab == Tab::Text && !app.has_dialog() && !ui.ctx().text_edit_focused() {
        widgets::focus_at_end(ui, field_id());
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let mut heading = widgets::section(ui, "Words");
    app.view.text_field.follow(app.tuning().look().text);
    let mut typed = app.view.text_field.contents.clone();
    let rect = widgets::strip(ui, 36.0);
    let hint = "Type something to burn";
    let response = widgets::field(ui, rect, field_id(), "Words", &mut typed, hint);
    if app.view.last_tab != app.view.tab {
        widgets::focus_at_end(ui, field_id());
    }
    Help::offer(ui, &response, || {
        Help::new(
            "text",
            "One line, in Latin, Greek or Cyrillic letters, with digits, signs, € and ♥",
        )
    });
    let count = format!("{} / {}", typed.chars().count(), Text::MAX_CHARS);
    widgets::note(&mut heading, count, theme::FAINT);
    if response.changed() {
        app.view.text_field = TextField::new(typed);
        let text = app.view.text_field.drawn.text;
        app.edit("text", Transition::Cut, |look| look.text = text);
    }

    ui.add_space(theme::GAP);
    for shortfall in app.view.text_field.shortfalls() {
        widgets::note(ui, shortfall, theme::BAD);
    }
    let style = fire::params_of(&app.tuning().look(), Group::Text);
    if !style.is_empty() {
        widgets::section(ui, "Style");
        fire::controls(ui, app, &style);
    }
}
