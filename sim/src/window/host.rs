//! The desktop's files and serial ports, as the editor asks for them.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{env, fs};

use brazier_editor::{Host, HostRequest, Problem};
use brazier_link::{
    Checkup, DoctorOptions, Error, Flashing, Options, PortInfo, Ports as _, Session, SystemPorts,
};

use crate::terminal::say;

const LISTING_INTERVAL: Duration = Duration::from_millis(1500);

type Listing = Result<Vec<PortInfo>, Error>;

pub struct DesktopHost {
    config_dir: PathBuf,
    ports: RefCell<PortWatcher>,
    flashing: RefCell<Option<Flashing>>,
    checkup: RefCell<Option<Checkup>>,
}

/// Lists the ports on another thread, since that can take longer than a frame.
#[derive(Default)]
struct PortWatcher {
    running: Option<JoinHandle<Listing>>,
    latest: Option<(Listing, Instant)>,
}

impl PortWatcher {
    fn latest(&mut self) -> Option<Listing> {
        if let Some(done) = self.running.take_if(|thread| thread.is_finished()) {
            self.latest = done.join().ok().map(|ports| (ports, Instant::now()));
        }
        let latest = self.latest.as_ref();
        if latest.is_none_or(|(_, when)| when.elapsed() >= LISTING_INTERVAL) {
            self.running
                .get_or_insert_with(|| thread::spawn(|| SystemPorts.list()));
        }
        latest.map(|(ports, _)| ports.clone())
    }
}

impl DesktopHost {
    pub fn new(config_dir: PathBuf) -> Self {
        Self {
            config_dir,
            ports: RefCell::default(),
            flashing: RefCell::default(),
            checkup: RefCell::default(),
        }
    }
}

/// Closing the window must not leave a board half flashed, or in the middle of a checkup.
impl Drop for DesktopHost {
    fn drop(&mut self) {
        let checkup = self.checkup.take();
        while checkup.iter().any(|checkup| checkup.outcome().is_none()) {
            thread::sleep(Duration::from_millis(50));
        }
        let Some(flashing) = self
            .flashing
            .take()
            .filter(|flashing| flashing.outcome().is_none())
        else {
            return;
        };
        say("waiting until the board is flashed");
        loop {
            match flashing.outcome() {
                None => thread::sleep(Duration::from_millis(50)),
                Some(Ok(_)) => return,
                Some(Err(error)) => return self.log(&error.to_string()),
            }
        }
    }
}

impl Host for DesktopHost {
    fn config_dir(&self) -> PathBuf {
        self.config_dir.clone()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let paths = entries.map(|entry| entry.path());
        paths.filter(|path| path.is_file()).collect()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Problem> {
        Ok(brazier_looks::read_file(path)?)
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Problem> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|error| {
                format!("{}: cannot make the folder: {error}", folder.display())
            })?;
        }
        Ok(brazier_looks::write_atomically(path, contents)?)
    }

    fn remove(&self, path: &Path) -> Result<(), Problem> {
        fs::remove_file(path)
            .map_err(|error| format!("Cannot delete {}: {error}", path.display()).into())
    }

    fn version(&self, path: &Path) -> Option<u64> {
        let (metadata, mut hasher) = (path.metadata().ok()?, DefaultHasher::new());
        (metadata.modified().ok(), metadata.len()).hash(&mut hasher);
        Some(hasher.finish())
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
    }

    /// Writes `brazier.png` to the working folder as `brazier-001.png`, or the next free number.
    fn export(&self, name: &str, contents: &[u8]) -> Result<String, Problem> {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let mut paths =
            (1..).map(|number| PathBuf::from(format!("{stem}-{number:03}.{extension}")));
        let path = paths.find(|path| !path.exists()).unwrap_or_default();
        let path = self.absolute(&path);
        brazier_looks::write_atomically(&path, contents)?;
        Ok(path.display().to_string())
    }

    fn export_folder(&self) -> Option<PathBuf> {
        let home = env::home_dir().into_iter();
        let usual = home.flat_map(|home| [home.join("Pictures"), home]);
        let mut folders = usual.chain(env::current_dir());
        Some(folders.find(|folder| folder.is_dir()).unwrap_or_default())
    }

    fn takes(&self, _: HostRequest) -> bool {
        true
    }

    fn ports(&self) -> Option<Listing> {
        self.ports.borrow_mut().latest()
    }

    fn connect(&self, options: Options) -> Session {
        Session::start(options)
    }

    fn flash(&self, port: &str, image: &[u8]) -> Flashing {
        let flashing = Flashing::start(SystemPorts, port, image);
        self.flashing.replace(Some(flashing.clone()));
        flashing
    }

    fn check(&self, port: &str, options: DoctorOptions) -> Option<Checkup> {
        let checkup = Checkup::start(SystemPorts, port, options);
        self.checkup.replace(Some(checkup.clone()));
        Some(checkup)
    }

    fn finish(&self, session: Session) {
        session.finish();
    }

    fn log(&self, problem: &str) {
        say(format_args!("warning: {problem}"));
    }
}
