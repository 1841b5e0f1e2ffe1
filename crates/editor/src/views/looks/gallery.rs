//! The looks as live thumbnails: a strip where there is room for one row, or else a grid.

use egui::{Align, Layout, Rect, ScrollArea, Ui, Vec2, vec2};

use super::card::{self, CAPTION_HEIGHT};
use crate::app::App;
use crate::state::view::Dialog;
use crate::views::tools::action_button;
use crate::widgets::{self, Button, Icon};
use crate::{actions, picture, theme};

const HEADING_HEIGHT: f32 = 36.0;
/// Around all the cards, and between them.
const MARGIN: Vec2 = vec2(20.0, 5.0);
const GUTTER: Vec2 = vec2(12.0, 6.0);
/// What the heading's title and its "Open…" button take together.
const ROOM_TO_OPEN: f32 = 110.0;
const ROOM_TO_TAKE_ALONG: f32 = 145.0;
/// With room for more cards than this, thumbnails are shown at twice their size.
const MOST_SMALL_CARDS: f32 = 45.0;

/// From one card to the next.
fn pitch(thumbnail: Vec2) -> Vec2 {
    thumbnail + vec2(0.0, CAPTION_HEIGHT) + GUTTER
}

/// The height of a gallery that shows so many rows.
pub fn height_of(rows: f32, thumbnail: Vec2) -> f32 {
    HEADING_HEIGHT + 2.0 * MARGIN.y + rows * pitch(thumbnail).y - GUTTER.y
}

/// The width of a gallery that shows so many columns.
pub fn width_of(columns: f32, thumbnail: Vec2) -> f32 {
    2.0 * MARGIN.x + columns * pitch(thumbnail).x - GUTTER.x
}

pub fn columns_in(width: f32, thumbnail: Vec2) -> f32 {
    // The margins give way a little, if that makes room for another column.
    ((width - MARGIN.x + GUTTER.x) / pitch(thumbnail).x)
        .floor()
        .max(1.0)
}

/// How the cards lie in the gallery.
struct Grid {
    /// Whether they are one row, which scrolls sideways.
    is_strip: bool,
    columns: usize,
    card: Vec2,
    pitch: Vec2,
    /// The space at each side.
    indent: f32,
}

impl Grid {
    fn new(rect: Rect, panel: Vec2, cards: usize) -> Self {
        let room = rect.width() * (rect.height() - HEADING_HEIGHT);
        let is_large = room > MOST_SMALL_CARDS * pitch(panel).x * pitch(panel).y;
        let mut thumbnail = panel * if is_large { 2.0 } else { 1.0 };
        if rect.height() < height_of(1.5, thumbnail) {
            let pitch = pitch(thumbnail);
            let (columns, card) = (cards.max(1), pitch - GUTTER);
            return Self {
                is_strip: true,
                columns,
                card,
                pitch,
                indent: MARGIN.x,
            };
        }
        let mut columns = columns_in(rect.width(), thumbnail);
        // With few columns, slightly smaller thumbnails look better than wide gaps.
        let smaller = (thumbnail * 7.0 / 8.0).round();
        if columns < 3.0 && columns_in(rect.width(), smaller) > columns {
            (thumbnail, columns) = (smaller, columns + 1.0);
        }
        let (card, mut pitch) = (pitch(thumbnail) - GUTTER, pitch(thumbnail));
        let spare = (rect.width() - width_of(columns, thumbnail)) / (columns - 1.0).max(1.0);
        pitch.x += spare.clamp(0.0, 3.0 * GUTTER.x).floor();
        let indent = (rect.width() - card.x - (columns - 1.0) * pitch.x) / 2.0;
        Self {
            is_strip: false,
            columns: columns as usize,
            card,
            pitch,
            indent: indent.floor().max(0.0),
        }
    }
}

/// Shows the gallery in `rect`. If it `can_grow`, a button gives it most of the window.
pub fn show(ui: &mut Ui, app: &mut App, rect: Rect, can_grow: bool) {
    let (top, body) = rect.split_top_bottom_at_y(rect.top() + HEADING_HEIGHT);
    let top = top.shrink2(vec2(MARGIN.x, 0.0));
    heading(
        &mut widgets::region(ui, "looks", top, Layout::default()),
        app,
        can_grow,
    );

    let shown = app.shown_tiles();
    let panel = picture::size_of(picture::thumbnail_of(app.preview.frame_size()));
    let Grid {
        is_strip,
        columns,
        card,
        pitch,
        indent,
    } = Grid::new(rect, panel, shown.len());
    let current = app.current_tile();
    let place = current.map(|index| (index, rect.size()));
    let reveal = std::mem::replace(&mut app.view.revealed, place) != place;

    let mut list = widgets::region(ui, "cards", body, Layout::top_down(Align::Min));
    list.set_clip_rect(body);
    let scroll = ScrollArea::new([is_strip, !is_strip]).id_salt((is_strip, app.view.shows_drafts));
    let scroll = scroll
        .auto_shrink(false)
        .content_margin(vec2(0.0, MARGIN.y));
    scroll.show(&mut list, |ui| {
        let cells = vec2(columns as f32, shown.len().div_ceil(columns) as f32);
        let indent = vec2(indent, 0.0);
        let size = cells * pitch - (pitch - card) + 2.0 * indent;
        let origin = ui.allocate_space(size.max(Vec2::ZERO)).1.min + indent;
        let mut clicked = None;
        for (place, &index) in shown.iter().enumerate() {
            let cell = vec2((place % columns) as f32, (place / columns) as f32);
            let rect = Rect::from_min_size(origin + cell * pitch, card);
            let chosen = current == Some(index);
            if reveal && chosen {
                ui.scroll_to_rect(rect.expand2(MARGIN), None);
            }
            if ui.is_rect_visible(rect) && card::show(ui, app, index, rect, chosen) {
                clicked = Some(index);
            }
        }
        clicked.inspect(|&index| app.open_tile(index));
    });
}

fn heading(ui: &mut Ui, app: &mut App, can_grow: bool) {
    ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
    let mut tools = widgets::section(
        ui,
        if app.view.shows_drafts {
            "Unsaved"
        } else {
            "Looks"
        },
    );
    if can_grow {
        let toggle = match app.view.all_looks {
            true => Button::new("Fewer").with_icon(Icon::Down),
            false => Button::new("Show all").with_icon(Icon::Up),
        };
        action_button(&mut tools, app, &actions::ALL_LOOKS, toggle.quiet().small());
    }
    let label = format!("{} unsaved", app.gallery.draft_count);
    let mut pressed = |button: Button| tools.add(button.quiet().small()).clicked();
    if app.view.shows_drafts {
        app.view.shows_drafts = !pressed(Button::new("Back").named("Back to the looks"));
        if pressed(Button::new("Clear").named("Clear the unsaved looks")) {
            app.view.dialog = Some(Dialog::Delete(app.draft_files()));
        }
        return;
    }
    if app.gallery.draft_count > 0 && pressed(Button::new(&label).tint(theme::EMBER)) {
        app.view.shows_drafts = true;
        app.waiting_actions.push(App::refresh_gallery);
    }
    if actions::OPEN.is_offered(app) && tools.available_width() > ROOM_TO_OPEN {
        action_button(
            &mut tools,
            app,
            &actions::OPEN,
            Button::new("Open…").quiet().small(),
        );
    }
    if app.gallery.has_saved() && tools.available_width() > ROOM_TO_TAKE_ALONG {
        let button = Button::new("Take along…").quiet().small();
        action_button(&mut tools, app, &actions::TAKE_ALONG, button);
    }
}
