//! The editor's host with only the methods that were required, and the methods that traits gained.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use brazier_core::Preset;
use brazier_device::{Hardware, PanelBus, SECTOR_SIZE};
use brazier_editor::{Editor, Host, Launch, Problem};
use brazier_link::{Error, Flashing, Options, PortInfo, Session, Wire};
use brazier_protocol::{Signal, Wiring};

/// A computer with no files and no ports.
struct Kiosk;

impl Host for Kiosk {
    fn config_dir(&self) -> PathBuf {
        PathBuf::from("config")
    }
    fn list(&self, _folder: &Path) -> Vec<PathBuf> {
        Vec::new()
    }
    fn read(&self, _path: &Path) -> Result<Vec<u8>, Problem> {
        Err("no such file".into())
    }
    fn write(&self, _path: &Path, _contents: &[u8]) -> Result<(), Problem> {
        Ok(())
    }
    fn remove(&self, _path: &Path) -> Result<(), Problem> {
        Ok(())
    }
    fn version(&self, _path: &Path) -> Option<u64> {
        None
    }
    fn export(&self, name: &str, _contents: &[u8]) -> Result<String, Problem> {
        Ok(name.to_owned())
    }
    fn ports(&self) -> Option<Result<Vec<PortInfo>, Error>> {
        Some(Ok(Vec::new()))
    }
    fn connect(&self, _options: Options) -> Session {
        unreachable!("there is no port")
    }
    fn flash(&self, _port: &str, _image: &[u8]) -> Flashing {
        unreachable!("there is no port")
    }
}

#[test]
fn the_editor_runs_on_a_host_of_the_second_release() {
    let look = Preset::from_name("classic-candle").unwrap().look();
    let launch = Launch::new().look(look, Some("Porch".to_owned())).seed(7);
    let mut editor = Editor::new(Rc::new(Kiosk), launch);
    editor.tick(1);
    assert!(editor.title().contains("Porch"), "{}", editor.title());
    editor.close().unwrap();
}

#[expect(dead_code, reason = "compiling it is the check")]
fn added_methods<H: Hardware, B: PanelBus, W: Wire>() {
    let _: fn(&mut H) = H::unlock;
    let _: fn(&H) -> bool = H::button_is_down;
    let _: fn(&H) -> u32 = H::shortest_boot_us;
    let _: fn(&mut B, &Wiring) = B::set_wiring;
    let _: fn(&mut B, Signal, bool) = B::set_level;
    let _: fn(&mut B) -> Option<&mut [u8; SECTOR_SIZE]> = B::lend_buffer;
    let _: fn(&mut W, bool, bool) -> io::Result<()> = W::set_modem_lines;
}
