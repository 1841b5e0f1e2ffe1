//! One look in the gallery: its thumbnail, its name, and a button if it is the user's own.

use egui::{Align, Align2, Layout, Rect, Stroke, StrokeKind, Ui};

use crate::app::App;
use crate::state::looks::gallery::Origin;
use crate::state::view::{Dialog, NameForm};
use crate::theme;
use crate::widgets::{self, Button, Icon};
use crate::words::{sentence, title_of};

/// The room for a name under the thumbnail.
pub const CAPTION_HEIGHT: f32 = 26.0;

/// Says whether the card was clicked.
pub fn show(ui: &mut Ui, app: &mut App, index: usize, rect: Rect, chosen: bool) -> bool {
    let tile = &mut app.gallery.tiles[index];
    let (image, caption) = rect.split_top_bottom_at_y(rect.bottom() - CAPTION_HEIGHT);
    let id = ui.make_persistent_id((index, &tile.name));
    let response = widgets::clickable(ui, rect, id, &format!("Look: {}", tile.name));
    match tile.picture(app.history.wanted.tuning.own_text()) {
        Some(picture) => picture.paint(ui.painter(), image),
        None => {
            let at = (image.center(), Align2::CENTER_CENTER);
            widgets::line(
                ui,
                at,
                image.width(),
                "Unreadable",
                theme::SMALL,
                theme::BAD,
            );
        }
    }
    let (edge, ink) = match (chosen, ui.rect_contains_pointer(rect)) {
        (true, _) => (Stroke::new(2.0, theme::EMBER), theme::TEXT),
        (false, true) => (Stroke::new(1.0, theme::FAINT), theme::TEXT),
        (false, false) => (Stroke::new(1.0, theme::HOVERED), theme::SOFT),
    };
    ui.painter()
        .rect_stroke(image, 2.0, edge, StrokeKind::Outside);

    let title = title_of(&tile.name);
    let mut tools = widgets::region(
        ui,
        &index.to_string(),
        caption,
        Layout::right_to_left(Align::Center),
    );
    let mut tool = |icon: Icon, tip: &str| {
        let name = format!("{tip} {}", tile.name);
        let button = Button::icon(icon, &name).small();
        widgets::text_tooltip(tools.add(button), tip).clicked()
    };
    let about = match &tile.origin {
        Origin::BuiltIn { help } => sentence(help),
        Origin::Saved(path) => {
            if tool(Icon::Pencil, "Rename or delete") {
                let form = NameForm::new(tile.name.clone());
                app.view.dialog = Some(Dialog::Rename(path.clone(), form));
            }
            match app.is_in_page {
                true => "Your preset, kept in this browser".to_owned(),
                false => path.display().to_string(),
            }
        }
        Origin::Draft(path) => {
            if tool(Icon::Cross, "Delete") {
                app.view.dialog = Some(Dialog::Delete(vec![path.clone()]));
            }
            "Tuning that was never saved as a preset".to_owned()
        }
    };
    let room = tools.cursor().right() - caption.left();
    let is_narrow = rect.width() < rect.height();
    let font = if is_narrow { theme::SMALL } else { theme::BODY };
    let at = (caption.left_center(), Align2::LEFT_CENTER);
    widgets::line(ui, at, room, &title, font, ink);
    let about = tile.look.as_ref().err().unwrap_or(&about);
    widgets::text_tooltip(response, &format!("{title}\n{about}")).clicked()
}
