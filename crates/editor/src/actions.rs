//! Everything that a key or a toolbar button can do, declared once for both and for the key help.

use brazier_core::{Effect, NamedPalette, Palette};
use brazier_looks::{is_collection, is_link};
use egui::{Event, Key, KeyboardShortcut, Modifiers, Ui};

use crate::app::App;
use crate::host::HostRequest;
use crate::state::looks::tuning::Transition;
use crate::state::view::Dialog;
use crate::widgets;

pub struct Action {
    pub name: &'static str,
    /// The first is the one that the help names.
    keys: &'static [KeyboardShortcut],
    pub run: fn(&mut App),
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn shifted(shortcut: KeyboardShortcut) -> KeyboardShortcut {
    KeyboardShortcut::new(
        shortcut.modifiers.plus(Modifiers::SHIFT),
        shortcut.logical_key,
    )
}

pub const PAUSE: Action = Action {
    name: "Pause or play",
    keys: &[plain(Key::Space)],
    run: |app| app.preview.paused ^= true,
};
pub const STEP: Action = Action {
    name: "Step one frame",
    keys: &[plain(Key::Period)],
    run: |app| app.preview.step(),
};
pub const RESTART: Action = Action {
    name: "Relight from the seed",
    keys: &[plain(Key::L)],
    run: App::restart_fire,
};
pub const RESET: Action = Action {
    name: "Reset the look",
    keys: &[plain(Key::R)],
    run: App::reset_look,
};
pub const PUT_LOG_ON: Action = Action {
    name: "Light it, or put a log on",
    keys: &[plain(Key::W)],
    run: App::light,
};
pub const GRID: Action = Action {
    name: "Pixel grid",
    keys: &[plain(Key::G)],
    run: |app| app.preview.options.grid ^= true,
};
pub const TEST_CARD: Action = Action {
    name: "Test card",
    keys: &[plain(Key::T)],
    run: |app| app.preview.options.test_card ^= true,
};
pub const COMPARE: Action = Action {
    name: "Floating-point flame alongside",
    keys: &[plain(Key::N)],
    run: App::toggle_compare,
};
pub const SCREENSHOT: Action = Action {
    name: "Screenshot of the panel",
    keys: &[plain(Key::S)],
    run: App::screenshot,
};
pub const ALL_LOOKS: Action = Action {
    name: "Show all looks",
    keys: &[plain(Key::A)],
    run: |app| app.view.toggle_all_looks(),
};
pub const UNDO: Action = Action {
    name: "Undo",
    keys: &[command(Key::Z)],
    run: App::undo,
};
pub const REDO: Action = Action {
    name: "Redo",
    keys: &[shifted(command(Key::Z)), command(Key::Y)],
    run: App::redo,
};
pub const SAVE: Action = Action {
    name: "Save as a preset",
    keys: &[command(Key::S)],
    run: App::ask_to_save,
};
pub const EXPORT: Action = Action {
    name: "Export, or copy a link",
    keys: &[command(Key::E)],
    run: App::ask_to_export,
};
pub const TAKE_ALONG: Action = Action {
    name: "Export all presets",
    keys: &[shifted(command(Key::E))],
    run: App::ask_to_take_along,
};
pub const OPEN: Action = Action {
    name: "Open a preset or palette",
    keys: &[command(Key::O)],
    run: |app| app.view.requests.push(HostRequest::OpenFile),
};
pub const JUST_THE_FIRE: Action = Action {
    name: "Just the fire",
    keys: &[plain(Key::F)],
    run: |app| app.show_just_the_fire(!app.view.just_the_fire),
};
const NEXT_TAB: Action = Action {
    name: "Next tab",
    keys: &[command(Key::PageDown), command(Key::Tab)],
    run: |app| app.view.next_tab(true),
};
const PREVIOUS_TAB: Action = Action {
    name: "Previous tab",
    keys: &[command(Key::PageUp), shifted(command(Key::Tab))],
    run: |app| app.view.next_tab(false),
};
const CALIBRATE: Action = Action {
    name: "Calibrate its panel",
    keys: &[plain(Key::C)],
    run: App::start_calibration,
};
pub const FULL_SCREEN: Action = Action {
    name: "Full screen",
    keys: &[plain(Key::F11)],
    run: |app| app.view.requests.push(HostRequest::ToggleFullScreen),
};
pub const HELP: Action = Action {
    name: "Key help",
    keys: &[
        plain(Key::F1),
        plain(Key::H),
        plain(Key::Questionmark),
        shifted(plain(Key::Slash)),
    ],
    run: |app| app.view.dialog = Some(Dialog::Keys),
};
const QUIT: Action = Action {
    name: "Quit",
    keys: &[command(Key::Q)],
    run: |app| app.view.requests.push(HostRequest::Quit),
};

/// Every action, in the groups of the key help.
pub const GROUPS: [(&str, &[Action]); 4] = [
    (
        "Looks",
        &[
            Action {
                name: "Next look",
                keys: &[plain(Key::PageDown), plain(Key::CloseBracket)],
                run: |app| app.browse(true),
            },
            Action {
                name: "Previous look",
                keys: &[plain(Key::PageUp), plain(Key::OpenBracket)],
                run: |app| app.browse(false),
            },
            Action {
                name: "Next palette",
                keys: &[plain(Key::P)],
                run: |app| next_palette(app, true),
            },
            Action {
                name: "Previous palette",
                keys: &[shifted(plain(Key::P))],
                run: |app| next_palette(app, false),
            },
            ALL_LOOKS,
            RESET,
            UNDO,
            REDO,
            SAVE,
            OPEN,
            EXPORT,
            TAKE_ALONG,
        ],
    ),
    (
        "Panel",
        &[
            PAUSE, STEP, RESTART, PUT_LOG_ON, GRID, TEST_CARD, COMPARE, SCREENSHOT,
        ],
    ),
    (
        "Window",
        &[
            JUST_THE_FIRE,
            NEXT_TAB,
            PREVIOUS_TAB,
            FULL_SCREEN,
            HELP,
            QUIT,
        ],
    ),
    (
        "Board",
        &[
            Action {
                name: "Save to the board",
                keys: &[command(Key::B)],
                run: App::save_to_board,
            },
            CALIBRATE,
        ],
    ),
];

/// Keys that go on acting while they are held.
const REPEATING: [Key; 5] = [Key::Period, Key::PageDown, Key::PageUp, Key::Z, Key::Y];

/// Keys that a one-line field has no use for.
const WHILE_TYPING: [Key; 4] = [Key::PageDown, Key::PageUp, Key::F1, Key::F11];

/// These would change, or show, what cannot be seen with just the fire.
const NEED_THE_EDITOR: [Action; 10] = [
    ALL_LOOKS,
    GRID,
    TEST_CARD,
    COMPARE,
    SCREENSHOT,
    EXPORT,
    TAKE_ALONG,
    NEXT_TAB,
    PREVIOUS_TAB,
    CALIBRATE,
];

/// A browser goes through its own tabs with these keys, and never tells the page.
const KEPT_BY_BROWSERS: [Action; 2] = [NEXT_TAB, PREVIOUS_TAB];

impl Action {
    fn is_among(&self, actions: &[Action]) -> bool {
        actions.iter().any(|action| action.name == self.name)
    }

    fn suits_the_view(&self, app: &App) -> bool {
        !(app.view.just_the_fire && self.is_among(&NEED_THE_EDITOR))
    }

    /// Whether its key works here and now.
    pub fn has_key(&self, app: &App) -> bool {
        let is_kept = self.is_among(&KEPT_BY_BROWSERS) && app.host.page_address().is_some();
        self.is_offered(app) && self.suits_the_view(app) && !is_kept
    }

    /// Whether it can be done on this host.
    pub fn is_offered(&self, app: &App) -> bool {
        let needs = [
            (OPEN, HostRequest::OpenFile),
            (FULL_SCREEN, HostRequest::ToggleFullScreen),
            (QUIT, HostRequest::Quit),
        ];
        needs
            .into_iter()
            .all(|(action, request)| action.name != self.name || app.host.takes(request))
    }

    pub fn key_label(&self, app: &App) -> String {
        let label = self.keys[0].format(&egui::ModifierNames::NAMES, app.host.is_mac());
        label.replace("Page", "Page ").replace("Period", ".")
    }
}

/// Runs the actions whose keys were pressed, and keeps those keys from the controls.
pub fn handle(ui: &Ui, app: &mut App) {
    let typing = ui.ctx().text_edit_focused();
    let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
    events.retain(|event| match *event {
        Event::Key {
            key,
            pressed: true,
            repeat,
            modifiers,
            ..
        } if modifiers.command || !typing || WHILE_TYPING.contains(&key) => {
            !press(ui, app, KeyboardShortcut::new(modifiers, key), repeat)
        }
        // A link or a collection is never meant as the fire's text.
        Event::Paste(ref pasted)
            if !app.has_dialog()
                && (!typing || is_link(pasted) || is_collection(pasted.as_bytes())) =>
        {
            app.open_text(pasted);
            false
        }
        Event::Copy if !app.has_dialog() && !typing => {
            app.copy_link();
            false
        }
        _ => true,
    });
    ui.input_mut(|input| input.events = events);
}

/// Says whether the key was one of ours.
fn press(ui: &Ui, app: &mut App, pressed: KeyboardShortcut, repeat: bool) -> bool {
    let KeyboardShortcut {
        modifiers,
        logical_key: key,
    } = pressed;
    let is_it = |action: &&Action| {
        let mut keys = action.keys.iter();
        keys.any(|own| own.logical_key == key && modifiers.matches_exact(own.modifiers))
    };
    if app.has_dialog() && !is_it(&&QUIT) {
        return false;
    }
    if key == Key::Escape && app.view.just_the_fire {
        app.show_just_the_fire(false);
        return true;
    }
    let number = key
        .name()
        .parse::<usize>()
        .ok()
        .filter(|_| !modifiers.command);
    if let Some(effect) = number.and_then(|number| Effect::all().nth(number.checked_sub(1)?)) {
        app.choose_effect(effect);
        return true;
    }
    let action = GROUPS.iter().flat_map(|(_, actions)| *actions).find(is_it);
    let action = action.filter(|action| action.suits_the_view(app));
    if let Some(action) = action.filter(|_| !repeat || REPEATING.contains(&key)) {
        if widgets::finish_typing(ui) {
            app.waiting_actions.push(action.run);
        } else {
            (action.run)(app);
        }
    }
    action.is_some()
}

/// The palettes that the picker offers.
pub fn palettes() -> impl Iterator<Item = Palette> {
    [Palette::Auto]
        .into_iter()
        .chain(NamedPalette::all().map(Palette::Named))
}

fn next_palette(app: &mut App, forwards: bool) {
    let all: Vec<Palette> = palettes().collect();
    let now = all
        .iter()
        .position(|palette| *palette == app.tuning().look().palette)
        .unwrap_or(0);
    let next = all[(now + if forwards { 1 } else { all.len() - 1 }) % all.len()];
    let look = app.look_with(next);
    app.edit("palette", Transition::Cut, |old| *old = look);
}
