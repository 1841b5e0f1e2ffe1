//! Editing and playing the playlist, with or without a board.

use brazier_link::PlaylistEntry;
use brazier_protocol::crc32;

use crate::app::App;
use crate::state::board::playing::USUAL_CAPACITY;
use crate::state::thumbnail::Thumbnail;

/// How long the first entry shows. Later ones take after the one before.
const DEFAULT_SECONDS: u16 = 60;

impl App {
    pub fn playlist(&self) -> &[PlaylistEntry] {
        &self.history.wanted.playlist
    }

    pub fn playlist_capacity(&self) -> usize {
        let status = self.board.connection.state.status;
        status.map_or(USUAL_CAPACITY, |status| status.playlist_capacity.into())
    }

    pub fn add_to_playlist(&mut self) {
        let name = PlaylistEntry::fit_name(self.tuning().name()).to_owned();
        let look = self.tuning().look();
        self.edit_playlist(|entries| {
            let seconds = entries.last().map_or(DEFAULT_SECONDS, |last| last.seconds);
            entries.push(PlaylistEntry {
                name,
                seconds,
                look,
            });
        });
    }

    /// Puts the present look and its name in an entry's place. The duration stays.
    pub fn replace_entry(&mut self, index: usize) {
        let name = PlaylistEntry::fit_name(self.tuning().name()).to_owned();
        let look = self.tuning().look();
        self.edit_playlist(|entries| (entries[index].name, entries[index].look) = (name, look));
    }

    /// Changes the playlist, as one step to undo.
    pub fn edit_playlist(&mut self, change: impl FnOnce(&mut Vec<PlaylistEntry>)) {
        let mut entries = self.playlist().to_vec();
        change(&mut entries);
        if entries != self.playlist() {
            self.history
                .edit(None, |wanted| wanted.playlist = entries.into());
        }
    }

    pub fn playing_entry(&self) -> Option<usize> {
        self.board.playing.entry.map(usize::from)
    }

    pub fn play_entry(&mut self, index: usize) {
        self.pass_on_changes();
        let Some(entry) = self.playlist().get(index).cloned() else {
            return;
        };
        self.preview.options.test_card = false;
        self.board.playing.turn_to(index as u8);
        self.follow_look(&entry.name, entry.look);
        if let Some(session) = self.board.following() {
            session.play(index as u8);
        }
    }

    pub fn stop_playlist(&mut self) {
        self.board.playing.entry = None;
    }

    pub(super) fn advance_playlist(&mut self, ticks: u32) {
        let ticks = if self.preview.paused { 0 } else { ticks };
        let entries = &self.history.wanted.playlist;
        let thumbnails = &mut self.board.thumbnails;
        thumbnails.resize_with(entries.len(), Thumbnail::default);
        for (turn, thumbnail) in thumbnails.iter_mut().enumerate() {
            thumbnail.advance(ticks, self.preview.frame_size(), turn);
        }
        let shuffles = self.history.wanted.calibration.setup.shuffle;
        let dice = shuffles.then(|| crc32(&self.preview.tick.to_le_bytes()) >> 8);
        if self.board.following().is_none()
            && let Some(next) = self.board.playing.advance(entries, ticks, dice)
        {
            self.play_entry(next);
        }
    }
}
