//! The window's controls. They know nothing of fire.

mod buttons;
mod colour;
mod field;
mod icons;
mod slider;

use egui::epaint::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{
    Align, Align2, Color32, CursorIcon, FontId, Id, Label, Layout, Pos2, Rect, Response, RichText,
    Sense, Stroke, StrokeKind, Ui, UiBuilder, pos2, vec2,
};

pub use self::buttons::{Button, choice, switch, tabs};
pub use self::colour::{colour_picker, ramp};
pub use self::field::{draft_field, field, select_all};
pub use self::icons::Icon;
pub use self::slider::{Slid, Slider};
use super::theme;

/// The width of the names down the left of the side bar.
const NAME_WIDTH: f32 = 112.0;

/// A `Ui` of its own in `rect`.
pub fn region(ui: &mut Ui, name: &str, rect: Rect, layout: Layout) -> Ui {
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(layout))
}

/// Takes the next `height` points, at full width.
pub fn strip(ui: &mut Ui, height: f32) -> Rect {
    ui.allocate_space(vec2(ui.available_width(), height)).1
}

/// A heading in small capitals, with room for buttons at its right.
pub fn section(ui: &mut Ui, title: &str) -> Ui {
    ui.add_space(6.0);
    let rect = strip(ui, 26.0);
    let text = RichText::new(title.to_uppercase())
        .font(theme::strong(10.5))
        .extra_letter_spacing(1.1)
        .color(theme::FAINT);
    region(ui, "title", rect, Layout::left_to_right(Align::Center)).label(text);
    region(ui, title, rect, Layout::right_to_left(Align::Center))
}

/// A paragraph of small print.
pub fn note(ui: &mut Ui, text: impl AsRef<str>, colour: Color32) {
    ui.add(Label::new(prose(text.as_ref(), theme::SMALL, colour)).wrap());
}

/// Running text in which `commands` stand out, in place of their quotes.
pub fn prose(text: &str, font: FontId, colour: Color32) -> LayoutJob {
    let line_height = Some((font.size * 1.4).round());
    let plain = TextFormat {
        line_height,
        ..TextFormat::simple(font.clone(), colour)
    };
    let command = TextFormat {
        font_id: theme::strong(font.size),
        color: theme::TEXT,
        ..plain.clone()
    };
    let mut job = LayoutJob::default();
    for (part, format) in text.split('`').zip([plain, command].into_iter().cycle()) {
        job.append(part, 0.0, format);
    }
    job
}

/// One line of text, cut short with an ellipsis if it is wider than `room`.
pub fn line(
    ui: &Ui,
    (at, anchor): (Pos2, Align2),
    room: f32,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(room);
    let galley = ui.painter().layout_job(job);
    let rect = anchor.anchor_size(at, galley.size());
    ui.painter().galley(rect.min, galley, colour);
    rect
}

/// A row with a name at the left; gives the whole row and the room beside the name.
pub fn named_row(ui: &mut Ui, name: &str, height: f32) -> (Rect, Rect) {
    let row = strip(ui, height);
    let colour = if ui.rect_contains_pointer(row) {
        theme::TEXT
    } else {
        theme::SOFT
    };
    let at = (
        pos2(row.left(), row.top() + theme::ROW / 2.0),
        Align2::LEFT_CENTER,
    );
    line(ui, at, NAME_WIDTH - 4.0, name, theme::BODY, colour);
    (row, row.with_min_x(row.left() + NAME_WIDTH))
}

/// Makes `rect` something to click, which the keyboard can reach too.
pub fn clickable(ui: &Ui, rect: Rect, id: Id) -> Response {
    let response = ui.interact(rect, id, Sense::click());
    show_focus(ui, &response, rect);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

fn show_focus(ui: &Ui, response: &Response, around: Rect) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::SOFT);
        ui.painter().rect_stroke(
            around.expand(2.0),
            theme::RADIUS + 2.0,
            stroke,
            StrokeKind::Outside,
        );
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
}

/// What the foot of the side bar says about a control.
#[derive(Clone, Default)]
pub struct Help {
    pub title: String,
    pub text: String,
    /// The range or the keys.
    pub detail: String,
}

impl Help {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            detail: String::new(),
        }
    }

    /// Offers help on a control that is pointed at or, failing any such, has the focus.
    pub fn offer(ui: &Ui, response: &Response, help: impl FnOnce() -> Self) {
        let pointed_at = response.dragged()
            || (ui.rect_contains_pointer(response.rect) && ui.ctx().dragged_id().is_none());
        let offered = || ui.data(|data| data.get_temp::<Self>(Id::NULL).is_some());
        if pointed_at || (response.has_focus() && !offered()) {
            let help = help();
            ui.data_mut(|data| data.insert_temp(Id::NULL, help));
        }
    }

    pub fn take(ui: &Ui) -> Option<Self> {
        ui.data_mut(|data| data.remove_temp(Id::NULL))
    }
}

/// `gas-blue` as `Gas blue`.
pub fn title_of(name: &str) -> String {
    sentence(&name.replace('-', " "))
}

/// `text` with a capital first letter.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}
