//! A session's board while it is out of reach: how it is known again, and what it gets back.

use brazier_protocol::{BoardId, Parts};

use super::Contents;
use super::board::ConnectedBoard;
use crate::Error;

/// The board as it was last seen.
pub(super) struct Away {
    id: Option<BoardId>,
    build: u32,
    held: Contents,
    unsaved: Parts,
    /// Whether it has kept this session's hello, and so cannot have been swapped.
    pub(super) kept_session: bool,
}

impl Away {
    pub(super) fn of(board: &ConnectedBoard) -> Self {
        Self {
            id: board.conversation.id(),
            build: board.conversation.identity().build,
            held: board.held.clone(),
            unsaved: board.status.unsaved,
            kept_session: false,
        }
    }

    /// Whether `board` is surely this one. With firmware too old to tell its id it only may be.
    pub(super) fn recognise(&self, board: &ConnectedBoard) -> Result<bool, Error> {
        let (id, build) = (board.conversation.id(), board.conversation.identity().build);
        if id != self.id
            || id.is_none() && (build != self.build || self.has_saved_other_than(board))
        {
            let (port, name) = (board.conversation.port().to_owned(), board.held.setup.name);
            return Err(Error::AnotherBoard { port, id, name });
        }
        Ok(id.is_some() || self.kept_session)
    }

    /// Whether the two are known to have saved different calibrations or playlists.
    fn has_saved_other_than(&self, board: &ConnectedBoard) -> bool {
        let (then, now, unsaved) = (&self.held, &board.held, board.status.unsaved);
        let calibrations_differ = (then.driver, then.setup) != (now.driver, now.setup);
        // Not by their looks, of which old firmware keeps only the part that it knows.
        let [old, new] = [then, now].map(|it| it.playlist.iter().map(|it| (&it.name, it.seconds)));
        calibrations_differ && !(self.unsaved.driver || unsaved.driver)
            || old.ne(new) && !(self.unsaved.playlist || unsaved.playlist)
    }

    /// What a board that `now` holds this should hold again. That also undoes an order whose answer
    /// never came, so that it can be repeated and yet happen once. What was saved is left as it is,
    /// since another program may have changed it. So is all but the look unless the board `is_known`.
    pub(super) fn to_give_back(&self, now: &Contents, is_known: bool) -> Contents {
        let mut wanted = self.held.clone();
        if !is_known {
            (wanted.test_card, wanted.is_trial) = (now.test_card, false);
        }
        if !(is_known && self.unsaved.driver) {
            (wanted.driver, wanted.setup) = (now.driver, now.setup);
        }
        if !(is_known && self.unsaved.playlist) && wanted.playlist != now.playlist {
            (wanted.playlist, wanted.playing) = (now.playlist.clone(), None);
        }
        wanted
    }
}
