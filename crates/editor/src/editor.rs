//! The editor as its host sees it.

use std::fmt;
use std::path::Path;
use std::rc::Rc;

use egui::{Ui, Vec2, vec2};

use crate::app::App;
use crate::host::{Host, HostRequest, Problem};
use crate::launch::Launch;
use crate::state::evening::Darkness;
use crate::state::messages::{Message, Topic};
use crate::state::remembered::Remembered;
use crate::views;

/// The whole window: the fire, its controls, the looks and the board. The crate's page has an
/// example.
pub struct Editor {
    pub(crate) app: App,
}

impl Editor {
    /// A good size to open at, in points. It shows the panel at five times its size.
    pub const SIZE: Vec2 = vec2(1280.0, 780.0);
    /// The smallest size at which every control can be reached.
    pub const SMALLEST: Vec2 = vec2(360.0, 480.0);

    /// What [`Self::remember_size`] was last told. The screen may have become smaller since.
    pub fn last_size(host: &dyn Host) -> Option<Vec2> {
        Some(Remembered::read(host).size?.map(f32::from).into())
    }

    /// Keeps the window's size, in points, for the next start.
    pub fn remember_size(&mut self, size: Vec2) {
        self.app.view.size = Some([size.x, size.y].map(|side| side.round() as u16));
    }

    /// Reads the user's looks from `host`, and lights the fire.
    pub fn new(host: Rc<dyn Host>, launch: Launch) -> Self {
        Self {
            app: App::new(host, launch),
        }
    }

    /// Lets `ticks` sixtieths of a second pass. This is the editor's only clock.
    pub fn tick(&mut self, ticks: u32) {
        self.app.tick(ticks);
    }

    /// Lays out one frame, and acts on the user's input.
    pub fn show(&mut self, ui: &mut Ui) {
        views::show(ui, &mut self.app);
        self.app.end_frame();
    }

    /// Opens a preset or palette file that the host can read, and reloads a preset when it changes.
    pub fn open_file(&mut self, path: &Path) {
        self.app.open_file(path);
    }

    /// Opens a dropped file of which only the name and the contents are known.
    pub fn open_bytes(&mut self, name: &str, contents: &[u8]) {
        self.app.open_bytes(Path::new(name), contents);
    }

    /// Opens a link to a look, given as a whole address or as its fragment. It replaces no preset
    /// and no unsaved tuning, and asks before it sends anything to a board. An address with no
    /// look in it changes nothing.
    pub fn open_link(&mut self, link: &str) {
        if brazier_looks::is_link(link) {
            self.app.open_text(link);
        }
    }

    /// Shows nothing but the fire, or the editor again.
    pub fn show_just_the_fire(&mut self, on: bool) {
        self.app.show_just_the_fire(on);
    }

    /// Whether nothing but the fire shows. For as long as it does, the host should fill the screen.
    pub fn shows_just_the_fire(&self) -> bool {
        self.app.view.just_the_fire
    }

    /// Whether the host should keep the screen awake: while nothing but the fire shows, unless that
    /// has gone out and will not light by itself.
    pub fn keeps_screen_awake(&self) -> bool {
        self.shows_just_the_fire() && !self.app.darkness().is_some_and(Darkness::is_for_good)
    }

    /// Starts the playlist, unless it is empty or playing, or a board is connected.
    pub fn start_playlist(&mut self) {
        self.app.start_playlist();
    }

    /// The folder that the export dialog holds, from which a chooser should start.
    pub fn export_folder(&self) -> Option<&Path> {
        self.app.view.export.folder.as_deref().map(Path::new)
    }

    /// Answers [`HostRequest::ChooseFolder`].
    pub fn set_export_folder(&mut self, folder: &Path) {
        self.app.view.export.folder = Some(folder.display().to_string());
    }

    /// Answers [`HostRequest::ChoosePort`].
    pub fn use_port(&mut self, path: &str) {
        self.app.take_picked_port(path);
    }

    /// Shows the user a problem that the host has met. It replaces the news of a file or a copy.
    pub fn warn(&mut self, problem: &str) {
        self.app.messages.warn(Topic::File, problem);
    }

    /// The words for the window's title bar.
    pub fn title(&self) -> String {
        self.app.title()
    }

    /// The messages that are on show, for a host to hand to a screen reader.
    pub fn messages(&self) -> impl Iterator<Item = String> {
        self.app.messages.all().iter().map(Message::headline)
    }

    /// A link to the look on the panel, as the fragment that [`Self::open_link`] takes.
    pub fn link(&self) -> String {
        let tuning = self.app.tuning();
        brazier_looks::look_to_link(&tuning.look(), tuning.name(), "")
    }

    /// The next thing that the user has asked of the host.
    pub fn take_request(&mut self) -> Option<HostRequest> {
        self.app.view.requests.pop()
    }

    /// Stores the unsaved tuning at once, for a host that may be stopped without notice.
    pub fn store_draft(&mut self) -> Result<(), Problem> {
        self.app.store()
    }

    /// Stores the unsaved tuning and lets go of the board. If the tuning cannot be stored, the
    /// error holds it as a preset.
    pub fn close(mut self) -> Result<(), Problem> {
        self.app.close()
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor")
            .field("title", &self.title())
            .finish_non_exhaustive()
    }
}
