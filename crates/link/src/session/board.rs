//! A connected board, and the desktop's account of all that it does.

use std::sync::Arc;
use std::time::Duration;

use brazier_core::Look;
use brazier_protocol::{ChangeBuffer, Changes, Request, Status, Switch};

use super::Notice;
use super::shared::{Order, Shared};
use crate::mirror::Mirror;
use crate::{Client, Error, Lockstep, PlaylistEntry, Settings};

/// The most checksums asked for at once. Their answer holds up the next change for 7 ms.
const CHECKSUMS_AT_ONCE: u8 = 16;

/// What is in force on a board, as far as a session can restore it.
#[derive(Clone)]
pub(super) struct Account {
    pub(super) settings: Settings,
    pub(super) playlist: Arc<[PlaylistEntry]>,
    pub(super) status: Status,
}

pub(super) struct Board {
    pub(super) client: Client,
    pub(super) account: Account,
    shared: Arc<Shared>,
    mirror: Option<Mirror>,
    /// The playlist's latest step that is accounted for.
    switch: Option<Switch>,
    round_trip: Duration,
}

impl Board {
    pub(super) fn read(mut client: Client, shared: Arc<Shared>) -> Result<Self, Error> {
        let playlist = client.playlist()?.into();
        let status = client.status()?;
        // Last, so that its stamp says which step of the playlist the look belongs to.
        let settings = client.settings()?;
        Ok(Self {
            account: Account {
                settings,
                playlist,
                status,
            },
            shared,
            mirror: None,
            switch: client.stamp().switch,
            round_trip: client.round_trip(),
            client,
        })
    }

    /// Copies the account to where the caller reads it.
    pub(super) fn publish(&self) {
        let state = &mut self.shared.lock().state;
        state.port = Some(self.client.port().to_owned());
        state.other_build = self.client.is_other_build();
        state.status = Some(self.account.status);
        state.round_trip = self.round_trip;
        state.lockstep = self
            .mirror
            .as_ref()
            .map_or(Lockstep::Unknown, Mirror::lockstep);
        state.driver = Some(self.account.settings.driver);
        state.test_card = self.account.settings.test_card;
        state.playlist = Arc::clone(&self.account.playlist);
    }

    /// Accounts for all that the board did before the latest answer.
    fn follow(&mut self) -> Result<(), Error> {
        let stamp = self.client.stamp();
        self.round_trip = (self.round_trip * 7 + self.client.round_trip()) / 8;
        if let Some(switch) = stamp.switch
            && stamp.switch != self.switch
        {
            let expected = self.switch.map_or(0, |last| last.count).wrapping_add(1);
            let entry = self.account.playlist.get(usize::from(switch.index));
            let look = match entry {
                Some(entry) if switch.count == expected => entry.look,
                _ => return Err(Error::FellBehind),
            };
            self.switch = stamp.switch;
            self.run_to(switch.tick)?;
            self.show_entry(switch.index, &look);
        }
        self.run_to(stamp.tick)
    }

    fn run_to(&mut self, tick: u32) -> Result<(), Error> {
        match &mut self.mirror {
            Some(mirror) => mirror.run_to(tick, |frame| self.shared.lock().show(frame)),
            None => Ok(()),
        }
    }

    fn note_look(&mut self, look: &Look, fade: bool) {
        self.account.settings.look = *look;
        if let Some(mirror) = &mut self.mirror {
            mirror.set_look(look, fade);
        }
    }

    fn show_entry(&mut self, index: u8, look: &Look) {
        self.note_look(look, true);
        self.account.status.playing = Some(index);
        self.shared.lock().offer_look(look);
    }

    fn change(&mut self, request: &Request<'_>) -> Result<(), Error> {
        self.client.change(request)?;
        self.follow()
    }

    pub(super) fn read_status(&mut self) -> Result<(), Error> {
        let status = self.client.status()?;
        self.follow()?;
        self.account.status = status;
        Ok(())
    }

    pub(super) fn compare_checksums(&mut self) -> Result<(), Error> {
        let Some(from) = self.mirror.as_ref().map(Mirror::unchecked) else {
            return Ok(());
        };
        let (first, sums) = self.client.checksums(from, CHECKSUMS_AT_ONCE)?;
        self.follow()?;
        if let Some(mirror) = &mut self.mirror {
            mirror.compare(first, &sums);
        }
        Ok(())
    }

    /// Gives both sides the same past, which is none.
    pub(super) fn restart(&mut self, seed: u32, tick: u32, mirrored: bool) -> Result<(), Error> {
        self.mirror = None;
        self.change(&Request::Restart { seed, tick })?;
        let Settings {
            look, test_card, ..
        } = &self.account.settings;
        self.mirror = mirrored.then(|| Mirror::new(look, seed, tick, *test_card));
        Ok(())
    }

    fn send_look(&mut self, look: &Look, fade: bool) -> Result<(), Error> {
        let mut buffer = ChangeBuffer::new();
        let base = &self.account.settings.look;
        let request = if self.account.status.playing.is_some() {
            // The playlist may step while this is on the wire, so no difference can be trusted.
            let look = Changes::whole(look, &mut buffer);
            Request::SetLook { look, fade }
        } else if base != look {
            let changes = Changes::between(base, look, &mut buffer);
            Request::Edit { changes, fade }
        } else {
            return Ok(());
        };
        self.change(&request)?;
        self.note_look(look, fade);
        self.account.status.playing = None;
        // An entry that began just before this look has been overruled by it.
        self.shared.lock().new_look = None;
        Ok(())
    }

    fn edit_playlist(
        &mut self,
        request: &Request<'_>,
        edit: impl FnOnce(&mut Vec<PlaylistEntry>) -> Option<()>,
    ) -> Result<(), Error> {
        self.change(request)?;
        let mut playlist = self.account.playlist.to_vec();
        edit(&mut playlist).ok_or(Error::Unexpected)?;
        self.account.playlist = playlist.into();
        self.account.status.unsaved.playlist = true;
        Ok(())
    }

    /// Has the board carry out an order, and does the same to the account at the same tick.
    pub(super) fn carry_out(&mut self, order: &Order, first_tick: u32) -> Result<(), Error> {
        let len = self.account.playlist.len();
        let within = |index: u8| Some(usize::from(index)).filter(|&index| index < len);
        match *order {
            Order::Look { ref look, fade } => self.send_look(look, fade)?,
            Order::Driver(driver) => {
                self.change(&Request::SetDriver(driver))?;
                self.account.settings.driver = driver;
                self.account.status.unsaved.driver = true;
            }
            Order::TestCard(on) => {
                self.change(&Request::TestCard(on))?;
                self.account.settings.test_card = on;
                if let Some(mirror) = &mut self.mirror {
                    mirror.set_test_card(on);
                }
            }
            Order::Restart { seed } => self.restart(seed, first_tick, self.mirror.is_some())?,
            Order::Save(parts) => {
                self.change(&Request::Save(parts))?;
                self.shared.lock().notify(Notice::Saved(parts));
            }
            Order::Put(index, ref new) => {
                let index = index.unwrap_or(len as u8);
                let mut buffer = ChangeBuffer::new();
                let entry = new.encode(&mut buffer)?;
                self.edit_playlist(&Request::PutEntry { index, entry }, |playlist| {
                    match within(index) {
                        Some(index) => playlist[index] = (**new).clone(),
                        None => playlist.push((**new).clone()),
                    }
                    Some(())
                })?;
            }
            Order::Remove(index) => {
                self.edit_playlist(&Request::RemoveEntry { index }, |playlist| {
                    playlist.remove(within(index)?);
                    Some(())
                })?;
            }
            Order::Move { from, to } => {
                self.edit_playlist(&Request::MoveEntry { from, to }, |playlist| {
                    let entry = playlist.remove(within(from)?);
                    playlist.insert(within(to)?, entry);
                    Some(())
                })?;
            }
            Order::Play(index) => {
                self.change(&Request::Play { index })?;
                let look = self.account.playlist[within(index).ok_or(Error::Unexpected)?].look;
                self.show_entry(index, &look);
            }
            Order::Stop => {
                self.change(&Request::Stop)?;
                self.account.status.playing = None;
            }
        }
        Ok(())
    }
}
