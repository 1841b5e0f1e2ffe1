//! The buttons under the panel, and a line on how it is doing.

use egui::{Align, Align2, Layout, Rect, Ui, pos2};

use super::board;
use super::tools::{action_button, action_icon};
use crate::app::App;
use crate::bezel::RIM;
use crate::picture::SMALLEST_GRID_SCALE;
use crate::state::view::Tab;
use crate::widgets::{self, Button, Icon};
use crate::{actions, theme};

/// A narrower toolbar leaves out the buttons that the Panel tab and Export have too.
const ALL_BUTTONS_FROM: f32 = 420.0;
/// In a narrower one, the way to just the fire is a mark without words.
const WORDS_FROM: f32 = 660.0;
const SEPARATOR: &str = "  ·  ";

pub fn show(ui: &mut Ui, app: &mut App, rect: Rect, module: Rect) {
    let (options, paused) = (app.preview.options, app.preview.paused);
    let mut left = widgets::region(ui, "transport", rect, Layout::left_to_right(Align::Center));
    left.spacing_mut().item_spacing.x = 4.0;
    let pause = if paused { Icon::Play } else { Icon::Pause };
    action_icon(&mut left, app, &actions::PAUSE, pause, paused);
    action_icon(&mut left, app, &actions::STEP, Icon::Step, false);
    action_icon(&mut left, app, &actions::RESTART, Icon::Restart, false);
    left.add_space(8.0);

    let is_wide = rect.width() >= ALL_BUTTONS_FROM;
    let comparing = app.preview.reference().is_some();
    let glass = module.shrink(RIM).width() * ui.pixels_per_point();
    let has_grid = (glass / app.preview.panel.image.size().x).round() >= SMALLEST_GRID_SCALE as f32;
    let mut right = widgets::region(ui, "aids", rect, Layout::right_to_left(Align::Center));
    right.spacing_mut().item_spacing.x = 4.0;
    let name = actions::JUST_THE_FIRE.name;
    let has_words = rect.width() >= WORDS_FROM;
    let button = match has_words {
        true => Button::new(name).with_icon(Icon::Expand),
        false => Button::icon(Icon::Expand, name),
    };
    action_button(&mut right, app, &actions::JUST_THE_FIRE, button);
    for (action, icon, lit, offered) in [
        (&actions::SCREENSHOT, Icon::Camera, false, is_wide),
        (&actions::COMPARE, Icon::Compare, comparing, false),
        (
            &actions::TEST_CARD,
            Icon::TestCard,
            options.test_card,
            is_wide,
        ),
        (
            &actions::GRID,
            Icon::Grid,
            options.grid && has_grid,
            has_grid,
        ),
    ] {
        // Whatever is switched on can be switched off here.
        if offered || lit {
            action_icon(&mut right, app, action, icon, lit);
        }
    }

    let room = right.cursor().right() - left.cursor().left();
    if options.driver_matches() {
        let at = pos2(left.cursor().left(), rect.center().y);
        let (at, status) = ((at, Align2::LEFT_CENTER), shortened(ui, &status(app), room));
        widgets::line(ui, at, room, &status, theme::SMALL, theme::FAINT);
    } else {
        let warning = "The driver does not match the glass";
        let fits = widgets::width_of(ui, warning, theme::SMALL) + 16.0 <= room;
        let button = Button::new(if fits { warning } else { "Wrong driver" }).named(warning);
        if left
            .add(button.quiet().small().tint(theme::EMBER))
            .clicked()
        {
            app.view.tab = Tab::Panel;
        }
    }
}

fn status(app: &App) -> String {
    let size = app.preview.frame_size();
    match (app.preview.paused, board::status::summary(app)) {
        (true, None) => format!("Frame {}{SEPARATOR}paused", app.preview.tick),
        (true, Some(_)) => format!("The board burns on{SEPARATOR}paused here"),
        (false, Some(summary)) => summary,
        (false, None) => format!(
            "{} × {}{SEPARATOR}RGB565{SEPARATOR}{:.0} fps",
            size.width(),
            size.height(),
            app.frame_rate.per_second()
        ),
    }
}

/// Leaves out parts of a status until it fits. The last part matters most, and always stays.
fn shortened(ui: &Ui, status: &str, room: f32) -> String {
    let mut parts: Vec<&str> = status.split(SEPARATOR).collect();
    while parts.len() > 1 && widgets::width_of(ui, &parts.join(SEPARATOR), theme::SMALL) > room {
        parts.remove(parts.len() - 2);
    }
    parts.join(SEPARATOR)
}
