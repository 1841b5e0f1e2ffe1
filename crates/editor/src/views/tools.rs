//! What several views share.

use egui::Ui;

use crate::actions::Action;
use crate::app::App;
use crate::theme;
use crate::widgets::{self, Button, Icon};

/// The space at the sides of the window and of the side bar.
pub const MARGIN: f32 = 20.0;

/// A button that runs `action`, and names its key when pointed at.
pub fn action_button(ui: &mut Ui, app: &mut App, action: &Action, button: Button) {
    let response = widgets::tooltip(ui.add(button), |ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.horizontal(|ui| {
            ui.label(action.name);
            ui.colored_label(theme::FAINT, action.key_label(app));
        });
    });
    if response.clicked() {
        app.waiting_actions.push(action.run);
    }
}

/// An icon that runs `action`, and is `lit` while what it switches is on.
pub fn action_icon(ui: &mut Ui, app: &mut App, action: &Action, icon: Icon, lit: bool) {
    action_button(ui, app, action, Button::icon(icon, action.name).lit(lit));
}
