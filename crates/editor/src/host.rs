//! What the editor needs from the platform that it runs on.

use std::path::{Path, PathBuf};

use brazier_link::{Checkup, DoctorOptions, Flashing, Options, PortInfo, Session};

/// A failure whose message is fit to show: it names the cause and the fix.
pub type Problem = Box<dyn std::error::Error + Send + Sync>;

/// Files and serial ports, as a desktop or a browser has them.
///
/// The editor calls these methods while it draws a frame, so none may wait for a board or a
/// person. A host without a file system can treat each path as a key.
pub trait Host {
    /// The folder for the user's presets, drafts and settings.
    fn config_dir(&self) -> PathBuf;

    /// The files in `folder`, in any order. A folder that is missing has none.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// The contents of a file.
    fn read(&self, path: &Path) -> Result<Vec<u8>, Problem>;

    /// Replaces a file in one step, and makes its folder if need be. A failure, such as full
    /// storage, must leave the old contents whole.
    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Problem>;

    /// Deletes a file.
    fn remove(&self, path: &Path) -> Result<(), Problem>;

    /// A number that changes whenever the file is written, or `None` if there is no such file.
    fn version(&self, path: &Path) -> Option<u64>;

    /// `path` as it can be found from any working folder.
    fn absolute(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// Hands the user a new file, such as `brazier.png`, and overwrites nothing. Gives the words
    /// that tell them where it went.
    fn export(&self, name: &str, contents: &[u8]) -> Result<String, Problem>;

    /// The folder to offer for exports, which then go through [`Self::write`]. With `None` they
    /// go through [`Self::export`], as downloads do.
    fn export_folder(&self) -> Option<PathBuf> {
        None
    }

    /// The address of the web page that the editor runs in, for links to start with.
    fn page_address(&self) -> Option<String> {
        None
    }

    /// Whether the host acts on `request`. The editor offers nothing that it does not.
    fn takes(&self, request: HostRequest) -> bool {
        matches!(request, HostRequest::Quit | HostRequest::ToggleFullScreen)
    }

    /// Whether the whole screen is the editor's. If not, the view with just the fire offers
    /// [`HostRequest::ToggleFullScreen`], for a browser that grants it only at a click.
    fn is_full_screen(&self) -> bool {
        true
    }

    /// Whether the user has asked their system for less motion. The fire then starts paused.
    fn wants_less_motion(&self) -> bool {
        false
    }

    /// Whether the keyboard is a Mac's, on which Cmd stands for Ctrl.
    fn is_mac(&self) -> bool {
        cfg!(target_os = "macos")
    }

    /// How serial ports are reached here.
    fn port_access(&self) -> PortAccess {
        PortAccess::Listed
    }

    /// The serial ports as last seen, or `None` until the first answer has come. The editor
    /// asks in every frame, and the host decides how often to look again.
    fn ports(&self) -> Option<Result<Vec<PortInfo>, brazier_link::Error>>;

    /// Starts a session with a board, and keeps it working until it is dropped.
    fn connect(&self, options: Options) -> Session;

    /// Starts writing `image` to the board on `port`, and keeps that going to its end.
    fn flash(&self, port: &str, image: &[u8]) -> Flashing;

    /// Starts the doctor on the board on `port`, and keeps that going to its end. A host that
    /// cannot gives `None`.
    fn check(&self, _port: &str, _options: DoctorOptions) -> Option<Checkup> {
        None
    }

    /// Ends a session as the program ends. This alone may wait, for the last changes to arrive.
    fn finish(&self, session: Session) {
        drop(session);
    }

    /// Records a problem that the window shows, for a terminal or a console.
    fn log(&self, _problem: &str) {}
}

/// How a [`Host`] reaches serial ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortAccess {
    /// Every port can be listed, and opened by its name.
    Listed,
    /// A port is usable once the user has picked it, at a [`HostRequest::ChoosePort`].
    Prompted,
    /// No port can be reached. The words tell the user what would work.
    Unavailable(&'static str),
}

/// Something that the user asked for, and that only the host's own loop can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HostRequest {
    /// Close the window.
    Quit,
    /// Enter full screen, or leave it.
    ToggleFullScreen,
    /// Let the user pick a preset or palette file, and pass it to
    /// [`Editor::open_file`](crate::Editor::open_file) or `open_bytes`.
    OpenFile,
    /// Let the user pick a folder, and pass it to
    /// [`Editor::set_export_folder`](crate::Editor::set_export_folder).
    ChooseFolder,
    /// Let the user pick a serial port. List it in [`Host::ports`], and before the next tick pass
    /// it to [`Editor::use_port`](crate::Editor::use_port).
    ChoosePort,
}
