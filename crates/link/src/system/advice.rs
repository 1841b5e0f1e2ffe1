//! The usual causes, system by system, of a board that is plugged in and cannot be used.

use std::fs;
use std::path::Path;

use crate::Error;

const BRLTTY_PLACES: [&str; 3] = ["/usr/bin/brltty", "/usr/sbin/brltty", "/sbin/brltty"];
/// How macOS names a port that its own driver for modems serves.
const APPLES_MODEM: &str = "/dev/cu.usbmodem";

/// What the advice depends on.
#[derive(Clone, Copy)]
enum System {
    Windows,
    LinuxWithBrltty,
    Other,
}

pub fn advice(error: &Error) -> Option<String> {
    let system = if cfg!(windows) {
        System::Windows
    } else if BRLTTY_PLACES.iter().any(|path| Path::new(path).exists()) {
        System::LinuxWithBrltty
    } else {
        System::Other
    };
    advice_on(system, error)
}

fn advice_on(system: System, error: &Error) -> Option<String> {
    use Error::*;
    let advice = match (system, error) {
        (_, Permission(port)) => return group_of(port).map(|group| join(&group)),
        (_, LoaderFailed { port, .. } | FlashFailed { port, .. })
            if port.starts_with(APPLES_MODEM) =>
        {
            "Apple's driver loses data on the way to a CH9102: install WCH's CH34xVCPDriver, and \
             use the port whose name has wchusbserial in it"
        }
        // A reader that always gets there first looks like a board that says little or nothing.
        (
            _,
            Busy(port)
            | OtherReader(port)
            | Silent(port)
            | OtherFirmware(port)
            | StoppedAnswering(port)
            | NoLoader(port)
            | LoaderFailed { port, .. }
            | FlashFailed { port, .. },
        ) => {
            let holder = holder_of(port)?;
            return Some(format!(
                "{holder} has this port open, and may take the board's answers: close it"
            ));
        }
        (System::LinuxWithBrltty, NoBoard | NotFound(_) | Unplugged(_)) => {
            "brltty is installed, and version 6.4 takes a CH340 for a braille display: unless you \
             use one, remove the brltty package and plug the board in again"
        }
        (System::Windows, NoBoard | NotFound(_)) => {
            "if Device Manager shows no COM port for the board, install WCH's CH340 driver (CH341SER)"
        }
        (System::Windows, NotAPort { .. }) => {
            "version 3.8 of the CH340 driver fails with error 31 on some chips: install version 3.5"
        }
        _ => return None,
    };
    Some(advice.to_owned())
}

/// Another program that has the port open. Only Linux tells, and only of the user's own.
fn holder_of(port: &str) -> Option<String> {
    let device = fs::canonicalize(port).ok()?;
    fs::read_dir("/proc").ok()?.flatten().find_map(|process| {
        let id: u32 = process.file_name().to_str()?.parse().ok()?;
        let handles = fs::read_dir(process.path().join("fd")).ok()?.flatten();
        let files = Vec::from_iter(handles.filter_map(|handle| fs::read_link(handle.path()).ok()));
        // Whoever made a pseudo-terminal may keep both its ends open.
        let is_maker =
            device.starts_with("/dev/pts") && files.iter().any(|file| file.ends_with("ptmx"));
        if id == std::process::id() || is_maker || !files.contains(&device) {
            return None;
        }
        let name = fs::read_to_string(process.path().join("comm")).ok()?;
        Some(format!("the program `{}` (process {id})", name.trim()))
    })
}

fn join(group: &str) -> String {
    match group {
        // Nobody should be told to join this one.
        "root" | "wheel" => {
            "only root may use this port: a udev rule can give it to a group".to_owned()
        }
        _ => format!(
            "join the {group} group with `sudo usermod -aG {group} $USER`, then log in again"
        ),
    }
}

#[cfg(unix)]
fn group_of(port: &str) -> Option<String> {
    use std::os::unix::fs::MetadataExt;

    let id = fs::metadata(port).ok()?.gid();
    Some(nix::unistd::Group::from_gid(id.into()).ok()??.name)
}

#[cfg(not(unix))]
fn group_of(_port: &str) -> Option<String> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_is_told_of_its_own_troubles_only() {
        let advice = |system, error| advice_on(system, &error).unwrap_or_default();
        assert!(advice(System::LinuxWithBrltty, Error::NoBoard).contains("remove the brltty"));
        assert!(advice(System::Windows, Error::NoBoard).contains("CH340 driver"));
        let unusable = Error::NotAPort {
            port: "COM3".to_owned(),
            cause: "A device attached to the system is not functioning.".to_owned(),
        };
        assert!(advice(System::Windows, unusable).contains("version 3.5"));
        assert_eq!(advice(System::Other, Error::NoBoard), "");
    }

    #[test]
    fn a_ch9102_that_fails_under_apples_driver_is_given_wchs() {
        let advice = |port: &str| {
            let (port, cause) = (port.to_owned(), "packets are damaged on the way");
            advice_on(System::Other, &Error::LoaderFailed { port, cause })
        };
        assert!(advice("/dev/cu.usbmodem5A4B1").unwrap().contains("WCH's"));
        assert_eq!(advice("/dev/cu.wchusbserial5A4B1"), None);
    }

    #[test]
    fn the_group_to_join_is_the_ports_own_and_never_root() {
        assert!(join("uucp").contains("usermod -aG uucp "));
        assert!(!join("root").contains("usermod"));
    }
}
