//! A host whose files are in memory, and whose board runs in emulated time.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use brazier_link::{Checkup, DoctorOptions, Error, Flashing, Options, PortInfo, Ports, Session};

use super::socket::Socket;
use crate::{Host, PortAccess, Problem};

#[derive(Default)]
pub struct TestHost {
    /// Each file's contents and version.
    files: RefCell<BTreeMap<PathBuf, (Vec<u8>, u64)>>,
    writes: Cell<u64>,
    /// Whether writing fails, as in a browser whose storage is full.
    pub full: Cell<bool>,
    /// Where exports are offered to go. Without it they are downloads.
    pub export_folder: RefCell<Option<PathBuf>>,
    pub exports: RefCell<Vec<(String, Vec<u8>)>>,
    pub log: RefCell<Vec<String>>,
    pub socket: Socket,
    /// Whether ports come from a chooser, as in a browser, and whether the board's was picked.
    pub prompts: Cell<bool>,
    pub picked: Cell<bool>,
    /// Whether it is a web page on a Mac, whose user wants less motion.
    pub is_a_macs_page: Cell<bool>,
}

impl TestHost {
    pub fn put(&self, path: impl AsRef<Path>, contents: &str) {
        self.write(path.as_ref(), contents.as_bytes()).unwrap();
    }
}

impl Host for TestHost {
    fn config_dir(&self) -> PathBuf {
        "config".into()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let files = self.files.borrow();
        let inside = files.keys().filter(|path| path.parent() == Some(folder));
        inside.cloned().collect()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Problem> {
        let files = self.files.borrow();
        Ok(files.get(path).ok_or("no such file")?.0.clone())
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Problem> {
        if self.full.get() {
            return Err("the storage is full".into());
        }
        self.writes.set(self.writes.get() + 1);
        let file = (contents.to_vec(), self.writes.get());
        self.files.borrow_mut().insert(path.to_owned(), file);
        Ok(())
    }

    fn remove(&self, path: &Path) -> Result<(), Problem> {
        self.files.borrow_mut().remove(path).ok_or("no such file")?;
        Ok(())
    }

    fn version(&self, path: &Path) -> Option<u64> {
        self.files.borrow().get(path).map(|&(_, version)| version)
    }

    fn export(&self, name: &str, contents: &[u8]) -> Result<String, Problem> {
        let export = (name.to_owned(), contents.to_vec());
        self.exports.borrow_mut().push(export);
        Ok(name.to_owned())
    }

    fn export_folder(&self) -> Option<PathBuf> {
        self.export_folder.borrow().clone()
    }

    fn ports(&self) -> Option<Result<Vec<PortInfo>, Error>> {
        let is_visible = !self.prompts.get() || self.picked.get();
        Some(if is_visible {
            self.socket.list()
        } else {
            Ok(Vec::new())
        })
    }

    fn page_address(&self) -> Option<String> {
        (self.is_a_macs_page.get()).then(|| "file:///brazier.html".to_owned())
    }

    fn is_mac(&self) -> bool {
        self.is_a_macs_page.get()
    }

    fn wants_less_motion(&self) -> bool {
        self.is_a_macs_page.get()
    }

    fn port_access(&self) -> PortAccess {
        if self.prompts.get() {
            PortAccess::Prompted
        } else {
            PortAccess::Listed
        }
    }

    fn connect(&self, options: Options) -> Session {
        self.socket.connect(options)
    }

    fn flash(&self, port: &str, image: &[u8]) -> Flashing {
        self.socket.flash(port, image)
    }

    fn check(&self, port: &str, options: DoctorOptions) -> Option<Checkup> {
        Some(self.socket.check(port, options))
    }

    fn finish(&self, session: Session) {
        drop(session);
        self.socket.finish();
    }

    fn log(&self, problem: &str) {
        self.log.borrow_mut().push(problem.to_owned());
    }
}
