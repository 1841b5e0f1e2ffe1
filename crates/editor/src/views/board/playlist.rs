//! The looks that a board cycles through on its own.

use brazier_link::PlaylistEntry;
use egui::{Align, Align2, Layout, Rect, Stroke, StrokeKind, Ui, vec2};

use crate::app::App;
use crate::widgets::{self, Button, Help, Icon, Slid};
use crate::{picture, theme};

const LINE_HEIGHT: f32 = 26.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    let (count, capacity) = (app.playlist().len(), app.playlist_capacity());
    let mut tools = widgets::section(ui, "Playlist");
    let add = Button::new("Add this look")
        .with_icon(Icon::Plus)
        .quiet()
        .small();
    if tools.add_enabled(count < capacity, add).clicked() {
        app.waiting_actions.push(App::add_to_playlist);
    }
    if count > 0 {
        widgets::note(&mut tools, format!("{count} / {capacity}"), theme::FAINT);
    }
    // An edit takes effect once every row is drawn, since it may move or remove rows.
    let mut edited = app.playlist().to_vec();
    let clicks: Vec<Click> = (0..count)
        .filter_map(|index| {
            ui.push_id(index, |ui| row(ui, app, index, &mut edited[index]))
                .inner
        })
        .collect();
    app.edit_playlist(|entries| *entries = edited);
    for click in clicks {
        match click {
            Click::Open(index) => {
                let entry = app.playlist()[index].clone();
                app.open_look(&entry.name, entry.look);
            }
            Click::Play(index) => app.play_entry(index),
            Click::Replace(index) => app.replace_entry(index),
            Click::Stop => app.stop_playlist(),
            Click::Swap(index) => app.edit_playlist(|entries| entries.swap(index, index + 1)),
            Click::Remove(index) => app.edit_playlist(|entries| _ = entries.remove(index)),
        }
    }
    if count > 1 || app.preview.options.setup.shuffle {
        super::settings::controls(ui, app, super::settings::PLAYLIST);
    }
    footnote(ui, app);
    ui.add_space(theme::GAP);
}

fn footnote(ui: &mut Ui, app: &App) {
    if app.playlist().is_empty() {
        let capacity = app.playlist_capacity();
        let text = format!(
            "A board holds up to {capacity} looks, and cycles through them with no computer attached."
        );
        widgets::note(ui, text, theme::FAINT);
    } else if app.board.met.is_none() {
        ui.add_space(4.0);
        widgets::note(
            ui,
            "It is kept here until you connect a board.",
            theme::FAINT,
        );
    }
}

enum Click {
    Open(usize),
    Play(usize),
    Stop,
    Replace(usize),
    /// Changes places with the next entry.
    Swap(usize),
    Remove(usize),
}

/// A thumbnail, the name above, and the duration and the buttons below.
fn row(ui: &mut Ui, app: &mut App, index: usize, entry: &mut PlaylistEntry) -> Option<Click> {
    let rect = widgets::strip(ui, 2.0 * LINE_HEIGHT + 14.0).shrink2(vec2(0.0, 5.0));
    let named = |what: &str| format!("Entry {}: {what}", index + 1);
    let playing = app.playing_entry() == Some(index);
    let size = picture::size_of(app.preview.frame_size());
    let room = vec2(2.0 * rect.height(), rect.height());
    let image = Rect::from_min_size(rect.min, (size * (room / size).min_elem()).round());
    let mut click = thumbnail(ui, app, index, image, playing).then_some(Click::Open(index));

    let rest = rect.with_min_x(image.right() + 10.0);
    let (upper, lower) = (
        rest.with_max_y(rest.top() + LINE_HEIGHT),
        rest.with_min_y(rest.bottom() - LINE_HEIGHT),
    );
    let mut corner = widgets::region(ui, "replace", upper, Layout::right_to_left(Align::Center));
    let (tip, differs) = ("Replace with this look", entry.look != app.tuning().look());
    let replace = corner.add_enabled(differs, Button::icon(Icon::Replace, &named(tip)).small());
    let upper = upper.with_max_x(replace.rect.left() - 4.0);
    if widgets::text_tooltip(replace, tip).clicked() {
        click = Some(Click::Replace(index));
    }
    let name = widgets::deferred_field(
        ui,
        upper,
        ui.make_persistent_id("name"),
        &named("Name"),
        &entry.name,
    );
    match name.as_deref().map(str::trim) {
        Some(name) if name.is_empty() || PlaylistEntry::fit_name(name) != name => {
            app.refuse_typed(brazier_link::Error::BadName(name.to_owned()));
        }
        Some(name) => entry.name = name.to_owned(),
        None => {}
    }
    let field = lower.with_max_x(lower.left() + (lower.width() - 110.0).clamp(34.0, 58.0));
    let seconds = widgets::deferred_field(
        ui,
        field,
        ui.make_persistent_id("seconds"),
        &named("Seconds"),
        &entry.seconds.to_string(),
    );
    match seconds.map(|typed| Slid::Typed(typed).whole(1..=u16::MAX.into())) {
        Some(Ok(seconds)) => entry.seconds = seconds as u16,
        Some(Err(problem)) => app.refuse_typed(problem),
        None => {}
    }
    let unit = (field.right_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER);
    widgets::line(ui, unit, 20.0, "s", theme::SMALL, theme::FAINT);

    let is_last = index + 1 == app.playlist().len();
    let play = match playing {
        true => (Icon::Pause, "Stop at this look", Some(Click::Stop)),
        false => (Icon::Play, "Play from here", Some(Click::Play(index))),
    };
    let mut tools = widgets::region(ui, "tools", lower, Layout::right_to_left(Align::Center));
    tools.spacing_mut().item_spacing.x = 0.0;
    for (icon, tip, effect) in [
        (Icon::Cross, "Remove", Some(Click::Remove(index))),
        (
            Icon::Down,
            "Later",
            (!is_last).then_some(Click::Swap(index)),
        ),
        (Icon::Up, "Earlier", index.checked_sub(1).map(Click::Swap)),
        play,
    ] {
        let name = named(tip);
        let button = Button::icon(icon, &name).small().lit(icon == Icon::Pause);
        if widgets::text_tooltip(tools.add_enabled(effect.is_some(), button), tip).clicked() {
            click = effect;
        }
    }
    click
}

/// Says whether it was clicked.
fn thumbnail(ui: &Ui, app: &mut App, index: usize, rect: Rect, playing: bool) -> bool {
    let response = widgets::clickable(
        ui,
        rect,
        ui.make_persistent_id("thumbnail"),
        &format!("Entry {}: Picture", index + 1),
    );
    let entry = &app.history.wanted.playlist[index];
    Help::offer(ui, &response, || {
        Help::new(
            &entry.name,
            "Click to open this look. The entry stays as it is, until you replace it.",
        )
    });
    if let Some(thumbnail) = app
        .board
        .thumbnails
        .get_mut(index)
        .filter(|_| ui.is_rect_visible(rect))
    {
        thumbnail.picture(&entry.look).paint(ui.painter(), rect);
    }
    let edge = match (playing, response.hovered()) {
        (true, _) => Stroke::new(2.0, theme::EMBER),
        (false, true) => Stroke::new(1.0, theme::FAINT),
        (false, false) => Stroke::new(1.0, theme::HOVERED),
    };
    ui.painter()
        .rect_stroke(rect, 2.0, edge, StrokeKind::Outside);
    response.clicked()
}
