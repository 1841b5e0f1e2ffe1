//! The port, the panel and its mounting, kept from one run to the next.

use brazier_protocol::{PanelKind, Rotation};

use crate::host::{Host, Problem};
use crate::state::stored::{self, Stored};

const FILE: &str = "board";

#[derive(Clone, Default, PartialEq)]
pub struct RememberedBoard {
    /// The port on which a board last answered.
    pub port: String,
    pub rotation: Rotation,
    pub panel: PanelKind,
}

impl RememberedBoard {
    pub fn read(host: &dyn Host) -> Self {
        let stored = Stored::read(host, &stored::folder(host).join(FILE), Stored::from_lines);
        Self {
            port: stored.get("port").unwrap_or_default(),
            rotation: stored.get("rotation").unwrap_or_default(),
            panel: stored.get("panel").unwrap_or_default(),
        }
    }

    pub fn write(&self, host: &dyn Host) -> Result<(), Problem> {
        Stored::default()
            .with("port", self.port.as_str())
            .with("rotation", self.rotation.to_string())
            .with("panel", self.panel.to_string())
            .write(host, &stored::folder(host).join(FILE))
    }
}
