//! The tabs, the page of the one that is open, and help on the control that is pointed at.

use egui::{Align, Align2, Area, Frame, Id, Order, Rect, ScrollArea, Ui, pos2, vec2};

use super::board;
use super::layout::Layout;
use super::looks::{colour, fire, gallery, text};
use super::tools::MARGIN;
use crate::app::App;
use crate::state::view::Tab;
use crate::theme;
use crate::widgets::{self, Help};
use crate::words::sentence;

/// How many seconds the pointer must rest before help covers part of the fire.
const TOOLTIP_DELAY: f32 = 0.7;
const TOOLTIP_WIDTH: f32 = 260.0;

pub fn show(ui: &mut Ui, app: &mut App, layout: &Layout) {
    let (rect, painter) = (layout.side_bar, ui.painter());
    painter.rect_filled(rect, 0.0, theme::SURFACE);
    painter.vline(rect.left(), rect.y_range(), (1.0, theme::LINE));
    for y in [layout.page.top(), layout.page.bottom()] {
        painter.hline(rect.x_range(), y, (1.0, theme::LINE));
    }

    let tab = app.view.tab;
    page(ui, app, layout.page.shrink(1.0));
    app.view.last_tab = tab;
    let (bar, tabs) = (layout.tabs.shrink2(vec2(6.0, 0.0)), app.view.tabs());
    widgets::tabs(ui, bar, tabs, &mut app.view.tab);
    match (Help::take(ui).filter(|_| !app.has_dialog()), layout.help) {
        (help, Some(foot)) => {
            let foot = foot.shrink2(vec2(MARGIN, 12.0));
            let mut foot = widgets::region(ui, "help", foot, egui::Layout::default());
            match help {
                Some(help) => explain(&mut foot, &help),
                None => widgets::note(&mut foot, hint(tab), theme::FAINT),
            }
        }
        (Some(help), None) => tooltip(ui, &help, layout.page),
        (None, None) => {}
    }
}

fn page(ui: &mut Ui, app: &mut App, rect: Rect) {
    let show = match app.view.tab {
        Tab::Looks => return gallery::show(ui, app, rect, false),
        Tab::Fire => fire::show,
        Tab::Colour => colour::show,
        Tab::Text => text::show,
        Tab::Evening => board::evening::show,
        Tab::Panel => board::panel_tab::show,
        Tab::Board => board::tab::show,
    };
    let mut page = widgets::region(ui, "page", rect, egui::Layout::top_down(Align::Min));
    page.set_clip_rect(rect);
    page.spacing_mut().item_spacing.y = 0.0;
    let margin = if rect.width() < 360.0 { 14.0 } else { MARGIN };
    ScrollArea::vertical()
        .id_salt(app.view.tab as u8)
        .auto_shrink(false)
        .content_margin(vec2(margin, 12.0))
        .show(&mut page, |ui| show(ui, app));
}

/// What the foot says while nothing is pointed at.
fn hint(tab: Tab) -> &'static str {
    match tab {
        Tab::Looks => "Click a look to light it. Your own come first.",
        Tab::Fire => {
            "Point at a control to read about it. Drag a slider or click its value; a double \
             click resets it."
        }
        Tab::Colour => {
            "Pick a palette or edit the gradient. You can also drop a palette file on the window, or paste colours."
        }
        Tab::Text => "Type a name, then try it on the other looks: your text comes along.",
        Tab::Evening => {
            "Give the fire a burn time, then drag through its evening. With 6h and a rest of 18h, \
             it lights itself daily."
        }
        Tab::Panel | Tab::Board => "Point at a control to read about it.",
    }
}

fn explain(ui: &mut Ui, help: &Help) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let row = widgets::strip(ui, 21.0);
    let (at, font) = ((row.left_top(), Align2::LEFT_TOP), theme::strong(13.0));
    let title = widgets::line(ui, at, row.width(), &help.title, font, theme::TEXT);
    let at = (row.right_top() + vec2(0.0, 1.0), Align2::RIGHT_TOP);
    let room = row.right() - title.right() - theme::GAP;
    widgets::line(ui, at, room, &help.detail, theme::SMALL, theme::FAINT);
    widgets::note(ui, sentence(&help.text), theme::SOFT);
}

/// Shows the help beside the page or, where there is no room for that, above it.
fn tooltip(ui: &Ui, help: &Help, page: Rect) {
    let resting_at = ui.input(|input| {
        let pointer = &input.pointer;
        let rests = pointer.time_since_last_movement() > TOOLTIP_DELAY
            && pointer.time_since_last_click() > pointer.time_since_last_movement();
        pointer.hover_pos().filter(|_| rests && !pointer.any_down())
    });
    let Some(pointer) = resting_at.filter(|&at| page.contains(at)) else {
        return;
    };
    let (pivot, at) = match page.left() > TOOLTIP_WIDTH {
        true => (Align2::RIGHT_CENTER, pos2(page.left() - 6.0, pointer.y)),
        false => (Align2::CENTER_BOTTOM, page.center_top()),
    };
    Area::new(Id::unique(("help", &help.title)))
        .order(Order::Tooltip)
        .interactable(false)
        .pivot(pivot)
        .fixed_pos(at)
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(TOOLTIP_WIDTH);
                explain(ui, help);
            })
        });
}
