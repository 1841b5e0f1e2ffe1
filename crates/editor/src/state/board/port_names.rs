//! Which board is on which port, as far as the window has asked.

use std::collections::BTreeMap;

use brazier_link::{Connection, Options, Port, Session, State, board_label};

use crate::host::Host;

#[derive(Default)]
pub struct PortNames {
    names: BTreeMap<String, String>,
    /// Sessions that only read who is there.
    asking: Vec<(String, Session)>,
}

/// The name and id of a session's board.
pub fn label_of(state: &State) -> Option<String> {
    Some(board_label(state.id, &state.held.as_ref()?.setup.name))
}

impl PortNames {
    pub fn of(&self, path: &str) -> Option<&str> {
        self.names.get(path).map(String::as_str)
    }

    pub fn is_asking(&self) -> bool {
        !self.asking.is_empty()
    }

    pub fn ask(&mut self, host: &dyn Host, path: &str) {
        let options = Options {
            port: Port::Path(path.to_owned()),
            ..Options::default()
        };
        self.asking.push((path.to_owned(), host.connect(options)));
    }

    /// Lets go of the ports that are being asked.
    pub fn stop_asking(&mut self) {
        self.asking.clear();
    }

    pub fn note(&mut self, path: &str, state: &State) {
        let name = label_of(state).unwrap_or_else(|| "no answer".to_owned());
        self.names.insert(path.to_owned(), name);
    }

    /// Takes in the answers, and forgets a port that has gone: the next board may get its path.
    pub fn follow(&mut self, listed: &[String]) {
        for (path, session) in std::mem::take(&mut self.asking) {
            match session.state() {
                state if state.connection != Connection::Connecting => self.note(&path, &state),
                _ => self.asking.push((path, session)),
            }
        }
        self.names.retain(|path, _| listed.contains(path));
    }
}
