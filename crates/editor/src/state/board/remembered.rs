//! The port, the panel and its mounting, kept from one run to the next.

use std::path::PathBuf;

use brazier_protocol::{PanelKind, Rotation};

use crate::host::{Host, Problem};

/// Stored as `key = value` lines. A line that cannot be read is passed over.
#[derive(Clone, Default, PartialEq)]
pub struct RememberedBoard {
    /// The port on which a board last answered.
    pub port: String,
    pub rotation: Rotation,
    pub panel: PanelKind,
}

fn path(host: &dyn Host) -> PathBuf {
    host.config_dir().join("window").join("board")
}

impl RememberedBoard {
    pub fn read(host: &dyn Host) -> Self {
        let contents = host.read(&path(host)).unwrap_or_default();
        let mut remembered = Self::default();
        for line in String::from_utf8_lossy(&contents).lines() {
            match line.split_once(" = ") {
                Some(("port", port)) => remembered.port = port.to_owned(),
                Some(("rotation", degrees)) => {
                    remembered.rotation = degrees.parse().unwrap_or_default()
                }
                Some(("panel", name)) => remembered.panel = name.parse().unwrap_or_default(),
                _ => {}
            }
        }
        remembered
    }

    pub fn write(&self, host: &dyn Host) -> Result<(), Problem> {
        let contents = format!(
            "port = {}\nrotation = {}\npanel = {}\n",
            self.port, self.rotation, self.panel
        );
        host.write(&path(host), contents.as_bytes())
    }
}
