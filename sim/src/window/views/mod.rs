//! The window's layout: a header, the stage with the gallery under it, and a side bar of tabs.

mod board;
mod calibration;
mod colour;
mod dialogs;
mod fire;
mod gallery;
mod gradient;
mod header;
mod module;
mod playlist;
mod stage;
mod text;

use egui::{Align, Align2, Layout, Rect, ScrollArea, Ui, vec2};

pub use self::calibration::start as start_calibration;
pub use self::dialogs::Dialog;
use super::app::App;
use super::keys::{self, Action};
use super::theme;
use super::widgets::{self, Button, Help};

const HEADER_HEIGHT: f32 = 56.0;
const SIDE_WIDTH: f32 = 376.0;
const HELP_HEIGHT: f32 = 88.0;
const MARGIN: f32 = 20.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Fire,
    Colour,
    Text,
    Panel,
    Board,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Fire, "Fire"),
    (Tab::Colour, "Colour"),
    (Tab::Text, "Text"),
    (Tab::Panel, "Panel"),
    (Tab::Board, "Board"),
];

/// What is open, selected or half typed.
#[derive(Default)]
pub struct View {
    pub tab: Tab,
    pub dialog: Option<Dialog>,
    /// Whether the gallery has most of the window.
    pub all_looks: bool,
    pub pointer_down: bool,
    pub toggle_full_screen: bool,
    pub quit: bool,
    /// The gradient's selected stop.
    stop: Option<usize>,
    /// The gallery's entry that was last scrolled into view.
    revealed: Option<(usize, bool)>,
    /// What the text field holds while the font cannot show it.
    refused_text: Option<String>,
    typed_port: String,
}

impl View {
    pub fn next_tab(&mut self) {
        let now = TABS
            .iter()
            .position(|&(tab, _)| tab == self.tab)
            .unwrap_or(0);
        self.tab = TABS[(now + 1) % TABS.len()].0;
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    keys::handle(ui, app);
    let window = ui.max_rect();
    let (main, side) = window.split_left_right_at_x((window.right() - SIDE_WIDTH).round());
    let (header, main) = main.split_top_bottom_at_y(HEADER_HEIGHT);
    // Two panels need the gallery's room.
    let comparing = app.stage.reference().is_some();
    let split = if comparing {
        main.bottom()
    } else {
        gallery::top(main, app.view.all_looks)
    };
    let (stage, gallery) = main.split_top_bottom_at_y(split);
    ui.painter()
        .rect_filled(window.expand(1.0), 0.0, theme::BACKDROP);

    // The side bar goes first, so that Tab starts among the sliders.
    side_bar(ui, app, side);
    stage::show(ui, app, stage);
    if !comparing {
        gallery::show(ui, app, gallery);
    }
    header::show(ui, app, header);
    dialogs::show(ui, app);
    stage::notices(ui, app, stage);

    app.view.pointer_down = ui.input(|input| input.pointer.any_down());
    if ui.input(|input| input.pointer.any_released()) {
        app.tuning.end_gesture();
    }
}

fn side_bar(ui: &mut Ui, app: &mut App, rect: Rect) {
    let (tabs, rest) = rect.split_top_bottom_at_y(HEADER_HEIGHT);
    let (body, foot) = rest.split_top_bottom_at_y(rest.bottom() - HELP_HEIGHT);
    ui.painter().rect_filled(rect, 0.0, theme::SURFACE);
    ui.painter()
        .vline(rect.left(), rect.y_range(), (1.0, theme::LINE));
    for y in [tabs.bottom(), foot.top()] {
        ui.painter().hline(rect.x_range(), y, (1.0, theme::LINE));
    }

    let mut page = widgets::region(ui, "page", body.shrink(1.0), Layout::top_down(Align::Min));
    page.set_clip_rect(body.shrink(1.0));
    page.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical()
        .id_salt(app.view.tab as u8)
        .auto_shrink(false)
        .content_margin(vec2(MARGIN, 12.0))
        .show(&mut page, |ui| match app.view.tab {
            Tab::Fire => fire::show(ui, app),
            Tab::Colour => colour::show(ui, app),
            Tab::Text => text::show(ui, app),
            Tab::Panel => module::show(ui, app),
            Tab::Board => board::show(ui, app),
        });
    widgets::tabs(ui, tabs.shrink2(vec2(6.0, 0.0)), &TABS, &mut app.view.tab);
    help(ui, foot.shrink2(vec2(MARGIN, 12.0)));
}

fn help(ui: &mut Ui, rect: Rect) {
    let mut foot = widgets::region(
        ui,
        "help",
        rect.with_min_y(rect.top() + 21.0),
        Layout::default(),
    );
    let Some(help) = Help::take(ui) else {
        let hint = "Point at a control to read about it. Sliders take a drag, the wheel and the arrow \
                    keys; a double click resets one.";
        let mut foot = widgets::region(
            ui,
            "hint",
            rect.with_min_y(rect.top() + 4.0),
            Layout::default(),
        );
        return widgets::note(&mut foot, hint, theme::FAINT);
    };
    let title = (rect.left_top(), Align2::LEFT_TOP);
    let title = widgets::line(
        ui,
        title,
        rect.width(),
        &help.title,
        theme::strong(13.0),
        theme::TEXT,
    );
    let detail = (rect.right_top() + vec2(0.0, 1.0), Align2::RIGHT_TOP);
    let room = rect.right() - title.right() - theme::GAP;
    widgets::line(ui, detail, room, &help.detail, theme::SMALL, theme::FAINT);
    widgets::note(&mut foot, widgets::sentence(&help.text), theme::SOFT);
}

/// A button that runs `action`, and names its key when pointed at.
fn action_button(ui: &mut Ui, app: &mut App, action: &Action, button: Button) {
    let response = ui.add(button).on_hover_ui(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.horizontal(|ui| {
            ui.label(action.name);
            ui.colored_label(theme::FAINT, action.key_label());
        });
    });
    if response.clicked() {
        (action.run)(app);
    }
}
