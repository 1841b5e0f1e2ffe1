//! The messages over the preview.

use egui::{Align2, Area, Frame, Id, Margin, Order, Rect, Ui, pos2, vec2};

use super::tools::MARGIN;
use crate::app::App;
use crate::state::messages::{Message, Offer, Tone, Topic};
use crate::theme;
use crate::widgets::{self, Button, Icon};

/// Under this width, a message's button goes below its text.
const NARROW: f32 = 520.0;

enum Reaction {
    Accept,
    Dismiss,
}

pub fn show(ui: &Ui, app: &mut App, preview: Rect) {
    let (mut top, mut reacted) = (preview.top() + 2.0, None);
    let width = (preview.width().min(820.0) - 2.0 * MARGIN).max(200.0);
    // One with a button waits until a dialog has closed, unless it tells of a refused request.
    let in_the_way = |message: &&Message| {
        let is_refusal = (message.topic, message.tone) == (Topic::Request, Tone::Problem);
        message.offer.is_some() && app.has_dialog() && !is_refusal
    };
    for message in app
        .messages
        .all()
        .iter()
        .filter(|message| !in_the_way(message))
    {
        let frame = Frame::popup(ui.style()).inner_margin(Margin::symmetric(12, 7));
        let area = Area::new(Id::unique((message.topic, &message.text)))
            .order(Order::Tooltip)
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(pos2(preview.center().x, top))
            .default_width(width);
        let shown = area.show(ui.ctx(), |ui| {
            frame.show(ui, |ui| contents(ui, message, width)).inner
        });
        top += shown.response.rect.height() + theme::GAP;
        if let Some(reaction) = shown.inner {
            reacted = Some((reaction, message.topic, message.offer.clone()));
        }
    }
    if let Some((reaction, topic, offer)) = reacted {
        app.messages.dismiss(topic);
        if let (Reaction::Accept, Some(offer)) = (reaction, offer) {
            app.accept(offer);
        }
    }
}

fn contents(ui: &mut Ui, message: &Message, width: f32) -> Option<Reaction> {
    let (icon, colour) = match message.tone {
        Tone::Success => (Icon::Check, theme::GOOD),
        Tone::Suggestion => (Icon::Dot, theme::EMBER),
        Tone::Problem => (Icon::Dot, theme::BAD),
    };
    let label = message.offer.as_ref().map(|offer| match offer {
        Offer::Connect(_) => "Connect to it",
        Offer::ChoosePort => "Choose a port",
        Offer::Flash => "Flash",
        Offer::StartWithPlaylist => "Start with the playlist",
        Offer::ShowChoices => "Show both",
    });
    let is_beside = label.is_some() && width >= NARROW;
    let mut text = widgets::prose(&message.headline(), theme::BODY, theme::TEXT);
    text.wrap.max_width = width - if is_beside { 250.0 } else { 80.0 };
    text.wrap.max_rows = 8;
    let text = ui.painter().layout_job(text);
    let button = |ui: &mut Ui| {
        label.is_some_and(|label| ui.add(Button::new(label).primary().small()).clicked())
    };
    let (mut accepted, mut dismissed) = (false, false);
    ui.spacing_mut().interact_size.y = 24.0;
    ui.horizontal(|ui| {
        let mark = ui.allocate_space(vec2(12.0, 24.0)).1;
        icon.paint(ui.painter(), mark.center(), colour);
        ui.label(text);
        accepted = is_beside && button(ui);
        dismissed = message.stays()
            && ui
                .add(Button::icon(Icon::Cross, "Dismiss").small())
                .clicked();
    });
    accepted |= !is_beside && button(ui);
    let dismissed = dismissed.then_some(Reaction::Dismiss);
    accepted.then_some(Reaction::Accept).or(dismissed)
}
