//! Saving and restoring, and what differs from what was saved.

use brazier_core::Look;
use brazier_protocol::{ChangeBuffer, Changes, DriverSettings, Parts, Refusal};

use crate::playlist::Playlist;
use crate::storage::{self, Field, Record, crc_of};
use crate::{Device, Flash, Hardware, PanelBus};

/// What the board would start with.
pub(crate) struct Saved {
    pub look: Look,
    pub driver: DriverSettings,
    /// Whether it would play the playlist rather than show `look`.
    pub plays: bool,
    playlist_fingerprint: u32,
}

impl Saved {
    /// Reads the flash, and puts the saved entries into `playlist`.
    // Never inlined, here and below: a record takes 4 KiB of stack, which must be given back.
    #[inline(never)]
    pub fn load(flash: &mut impl Flash, playlist: &mut Playlist) -> Self {
        let mut record = Record::EMPTY;
        storage::load(flash, &mut record);
        playlist.load(record.get(Field::PLAYLIST));
        Self::of(&record)
    }

    fn of(record: &Record) -> Self {
        let driver = postcard::from_bytes::<DriverSettings>(record.get(Field::DRIVER)).ok();
        let playlist = record.get(Field::PLAYLIST);
        Self {
            look: Changes::from_bytes(record.get(Field::LOOK)).to_look_leniently(),
            driver: driver
                .filter(|driver| driver.validate().is_ok())
                .unwrap_or_default(),
            plays: record.autoplay() && !playlist.is_empty(),
            playlist_fingerprint: crc_of(playlist),
        }
    }
}

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    pub(crate) fn unsaved(&self) -> Parts {
        let (saved, playlist) = (&self.saved, &self.memory.playlist);
        Parts {
            look: match playlist.playing() {
                Some(_) => !saved.plays,
                None => saved.plays || saved.look != *self.memory.engine.look(),
            },
            driver: saved.driver != self.panel.settings(),
            playlist: saved.playlist_fingerprint != playlist.fingerprint(),
        }
    }

    /// Saves these parts. The others keep what was saved, or with `forget_others` lose it.
    #[inline(never)]
    pub(crate) fn save(&mut self, parts: Parts, forget_others: bool) -> Result<(), Refusal> {
        let mut record = Record::EMPTY;
        let newest = storage::load(&mut self.hardware, &mut record);
        if forget_others {
            record.clear();
        }
        self.write_parts(parts, &mut record);
        if !storage::store(&mut self.hardware, newest, &mut record) {
            return Err(Refusal::Storage);
        }
        self.saved = Saved::of(&record);
        Ok(())
    }

    #[inline(never)]
    fn write_parts(&self, parts: Parts, record: &mut Record) {
        if parts.driver {
            let mut room = [0; Field::DRIVER.room];
            let encoded = postcard::to_slice(&self.panel.settings(), &mut room);
            record.set(Field::DRIVER, encoded.unwrap_or_default());
        }
        if parts.playlist {
            record.set(Field::PLAYLIST, self.memory.playlist.bytes());
        }
        if parts.look {
            let plays = self.memory.playlist.playing().is_some();
            record.set_autoplay(plays);
            if !plays {
                let mut buffer = ChangeBuffer::new();
                let look = Changes::whole(self.memory.engine.look(), &mut buffer);
                record.set(Field::LOOK, look.bytes());
            }
        }
    }
}
