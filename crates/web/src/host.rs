//! The browser's storage and serial ports, as the editor asks for them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use brazier_editor::{Host, HostRequest, PortAccess, Problem};
use brazier_link::{Checkup, DoctorOptions, Error, Flashing, Options, PortInfo, Ports, Session};

use crate::page;
use crate::serial::BrowserPorts;
use crate::tasks::{Tasks, Urgency};

const NO_WEB_SERIAL: &str = "This browser cannot reach a real board. Chrome, Edge and Firefox \
    (from version 151) on a computer can, as can any other browser with Web Serial.";
const NOT_SECURE: &str = "A browser reaches a real board only from a page that came over HTTPS, or \
    from disk. Save this page, and open the file in Chrome, Edge or Firefox on a computer.";

#[derive(Default)]
pub struct BrowserHost {
    pub tasks: Tasks,
}

impl BrowserHost {
    fn serial_ports(&self) -> Box<BrowserPorts> {
        Box::new(BrowserPorts(self.tasks.clock.clone()))
    }
}

impl Host for BrowserHost {
    fn config_dir(&self) -> PathBuf {
        PathBuf::new()
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let mut paths: Vec<PathBuf> = page::ask("listFiles", ()).unwrap_or_default();
        paths.retain(|path| path.parent() == Some(folder));
        paths
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, Problem> {
        Ok(page::exchange("readFile", (path,), &[])?)
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Problem> {
        page::exchange("writeFile", (path,), contents)?;
        Ok(())
    }

    fn remove(&self, path: &Path) -> Result<(), Problem> {
        Ok(page::ask("removeFile", (path,))?)
    }

    /// The storage keeps no times, so the contents stand in for one.
    fn version(&self, path: &Path) -> Option<u64> {
        let mut hasher = DefaultHasher::new();
        self.read(path).ok()?.hash(&mut hasher);
        Some(hasher.finish())
    }

    fn export(&self, name: &str, contents: &[u8]) -> Result<String, Problem> {
        page::exchange("download", (name,), contents)?;
        Ok(format!("{name} in your downloads"))
    }

    fn page_address(&self) -> Option<String> {
        page::ask("address", ()).ok()
    }

    fn takes(&self, request: HostRequest) -> bool {
        match request {
            HostRequest::OpenFile | HostRequest::ChoosePort => true,
            // An iPhone has no full screen for pages.
            HostRequest::ToggleFullScreen => page::ask("hasFullScreen", ()) == Ok(true),
            _ => false,
        }
    }

    fn is_full_screen(&self) -> bool {
        page::ask("isFullScreen", ()) == Ok(true)
    }

    fn wants_less_motion(&self) -> bool {
        page::ask("wantsLessMotion", ()) == Ok(true)
    }

    fn is_mac(&self) -> bool {
        page::ask("isApple", ()) == Ok(true)
    }

    fn port_access(&self) -> PortAccess {
        match (page::ask("hasSerial", ()), page::ask("isSecure", ())) {
            (Ok(true), _) => PortAccess::Prompted,
            (_, Ok(false)) => PortAccess::Unavailable(NOT_SECURE),
            _ => PortAccess::Unavailable(NO_WEB_SERIAL),
        }
    }

    fn ports(&self) -> Option<Result<Vec<PortInfo>, Error>> {
        Some(self.serial_ports().list())
    }

    fn connect(&self, options: Options) -> Session {
        let ports = self.serial_ports();
        if let Ok(port) = options.port.resolve(&*ports) {
            page::tell("openPort", (port,));
        }
        let (session, worker) = Session::with_worker(options, ports);
        self.tasks.add(worker.into_task(), Urgency::Session);
        session
    }

    fn flash(&self, port: &str, image: &[u8]) -> Flashing {
        page::tell("openOrAskForPort", (port,));
        let (flashing, task) = Flashing::with_task(self.serial_ports(), port, image);
        self.tasks.add(task, Urgency::Flashing);
        flashing
    }

    fn check(&self, port: &str, options: DoctorOptions) -> Option<Checkup> {
        page::tell("openOrAskForPort", (port,));
        let (checkup, task) = Checkup::with_task(self.serial_ports(), port, options);
        // Like flashing, it must not be left half way.
        self.tasks.add(task, Urgency::Flashing);
        Some(checkup)
    }

    fn log(&self, problem: &str) {
        page::tell("log", (problem,));
    }
}
