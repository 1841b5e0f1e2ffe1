//! The panel, the buttons under it, and the messages over it.

use egui::{Align, Align2, Area, Frame, Id, Layout, Margin, Order, Rect, Ui, Vec2, pos2, vec2};

use super::{MARGIN, Tab, action_button};
use crate::window::app::App;
use crate::window::bezel::RIM;
use crate::window::widgets::{self, Button, Icon};
use crate::window::{keys, picture, theme};

/// Under the module, for its glow and the buttons.
const TOOLS_HEIGHT: f32 = 68.0;
/// The buttons need this much, however small the panel.
const TOOLS_WIDTH: f32 = 470.0;
const CAPTION_HEIGHT: f32 = 26.0;

pub fn show(ui: &mut Ui, app: &mut App, rect: Rect) {
    let room = rect
        .shrink2(vec2(MARGIN, 0.0))
        .with_max_y(rect.bottom() - TOOLS_HEIGHT);
    let room = room.with_min_y(room.top() + 8.0);
    let module = match app.stage.reference() {
        Some(_) => side_by_side(ui, app, room),
        None => {
            let glass = fit(ui, room);
            app.bezel.paint(
                &ui.painter().with_clip_rect(rect.expand2(vec2(-1.0, 44.0))),
                glass,
            );
            app.stage.screen.picture.paint(ui.painter(), glass);
            glass.expand(RIM)
        }
    };
    let size = vec2(module.width().max(TOOLS_WIDTH), theme::ROW);
    tools(
        ui,
        app,
        Rect::from_center_size(pos2(module.center().x, module.bottom() + 40.0), size),
    );
}

/// The largest glass that leaves its module within `room`.
fn fit(ui: &Ui, room: Rect) -> Rect {
    let scale = picture::whole_scale(room.size() - Vec2::splat(2.0 * RIM), ui.pixels_per_point());
    picture::place(room.center(), scale, ui.pixels_per_point())
}

/// The two flames, in whichever arrangement shows them larger.
fn side_by_side(ui: &Ui, app: &App, room: Rect) -> Rect {
    let Some(reference) = app.stage.reference() else {
        return room;
    };
    let arrangements = [
        room.split_top_bottom_at_fraction(0.5),
        room.split_left_right_at_fraction(0.5),
    ];
    let glasses = arrangements.map(|(first, second)| {
        [first, second].map(|half| {
            fit(
                ui,
                half.with_min_y(half.top() + CAPTION_HEIGHT)
                    .expand(RIM - 4.0),
            )
        })
    });
    let glasses = glasses[usize::from(glasses[1][0].width() >= glasses[0][0].width())];
    let captions = [
        "Fixed point, as on the board",
        "Floating point, from the noise crate",
    ];
    for ((glass, screen), caption) in glasses
        .into_iter()
        .zip([&app.stage.screen, reference])
        .zip(captions)
    {
        ui.painter()
            .rect_filled(glass.expand(1.0), 1.0, theme::HOVERED);
        screen.picture.paint(ui.painter(), glass);
        let at = (glass.left_top() - vec2(0.0, 7.0), Align2::LEFT_BOTTOM);
        widgets::line(ui, at, glass.width(), caption, theme::SMALL, theme::SOFT);
    }
    glasses[0].union(glasses[1])
}

fn tools(ui: &mut Ui, app: &mut App, rect: Rect) {
    let (setup, paused) = (app.stage.setup, app.stage.paused);
    let mut left = widgets::region(ui, "transport", rect, Layout::left_to_right(Align::Center));
    left.spacing_mut().item_spacing.x = 4.0;
    let pause = Button::icon(if paused { Icon::Play } else { Icon::Pause }).lit(paused);
    action_button(&mut left, app, &keys::PAUSE, pause);
    action_button(&mut left, app, &keys::STEP, Button::icon(Icon::Step));
    action_button(&mut left, app, &keys::RESTART, Button::icon(Icon::Restart));

    let mut right = widgets::region(ui, "aids", rect, Layout::right_to_left(Align::Center));
    right.spacing_mut().item_spacing.x = 4.0;
    for (action, icon, lit) in [
        (&keys::SCREENSHOT, Icon::Camera, false),
        (
            &keys::COMPARE,
            Icon::Compare,
            app.stage.reference().is_some(),
        ),
        (&keys::TEST_CARD, Icon::TestCard, setup.test_card),
        (&keys::GRID, Icon::Grid, setup.grid),
    ] {
        action_button(&mut right, app, action, Button::icon(icon).lit(lit));
    }

    left.add_space(8.0);
    if !setup.driver_matches() {
        let warning = Button::new("The driver does not match the glass")
            .quiet()
            .small()
            .tint(theme::EMBER);
        if left.add(warning).clicked() {
            app.view.tab = Tab::Panel;
        }
        return;
    }
    let status = match (paused, super::board::summary(app)) {
        (true, None) => format!("Paused at frame {}", app.stage.tick),
        (true, Some(_)) => "Paused here; the board burns on".to_owned(),
        (false, Some(summary)) => summary,
        (false, None) => format!(
            "160 × 80  ·  RGB565  ·  {:.0} fps",
            app.frame_rate.per_second()
        ),
    };
    let room = right.min_rect().left() - left.cursor().left();
    let at = (
        pos2(left.cursor().left(), rect.center().y),
        Align2::LEFT_CENTER,
    );
    widgets::line(ui, at, room, &status, theme::SMALL, theme::FAINT);
}

pub fn notices(ui: &Ui, app: &mut App, stage: Rect) {
    let (mut top, mut dismissed) = (stage.top() + 2.0, None);
    for notice in app.notices.all() {
        let (icon, colour) = match notice.is_problem() {
            true => (Icon::Dot, theme::BAD),
            false => (Icon::Check, theme::GOOD),
        };
        let frame = Frame::popup(ui.style()).inner_margin(Margin::symmetric(12, 7));
        let area = Area::new(Id::unique((notice.topic, &notice.text)))
            .order(Order::Tooltip)
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(pos2(stage.center().x, top))
            .default_width(stage.width() - 4.0 * MARGIN);
        let shown = area.show(ui.ctx(), |ui| {
            frame.show(ui, |ui| {
                let mut text = widgets::prose(&notice.headline(), theme::BODY, theme::TEXT);
                text.wrap.max_width = stage.width().min(820.0) - 6.0 * MARGIN;
                text.wrap.max_rows = 6;
                let text = ui.painter().layout_job(text);
                ui.spacing_mut().interact_size.y = 24.0;
                ui.horizontal(|ui| {
                    let mark = ui.allocate_space(vec2(12.0, 24.0)).1;
                    icon.paint(ui.painter(), mark.center(), colour);
                    ui.label(text);
                    if notice.is_problem() && ui.add(Button::icon(Icon::Cross).small()).clicked() {
                        dismissed = Some(notice.topic);
                    }
                });
            })
        });
        top += shown.response.rect.height() + theme::GAP;
    }
    dismissed.inspect(|&topic| app.notices.dismiss(topic));
}
