//! What a board should show and hold, in the plainest terms.

use brazier_core::Look;
use brazier_link::PlaylistEntry;
use brazier_protocol::{DriverSettings, Parts, Setup};

/// What is in force.
#[derive(Clone, Debug, PartialEq)]
pub struct Shown {
    pub look: Look,
    pub entries: Vec<PlaylistEntry>,
    pub playing: Option<usize>,
    pub driver: DriverSettings,
    pub setup: Setup,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub shown: Shown,
    /// The saved look, entries and calibration. It is `playing` if the board starts that way.
    saved: Shown,
    new_board: Shown,
}

/// A change that happens whole or not at all.
#[derive(Clone, Debug)]
pub enum Step {
    Show(Look),
    Put(usize, PlaylistEntry),
    Remove(usize),
    Move(usize, usize),
    Play(usize),
    Stop,
    Calibrate(DriverSettings),
    SetUp(Setup),
    Save(Parts),
    StartWithLook,
    FactoryReset,
    PowerOn,
    /// A session gives a board without an id the look that it was last seen with.
    LookBack(Box<Shown>),
}

impl Model {
    pub fn new(new_board: Shown) -> Self {
        Self {
            shown: new_board.clone(),
            saved: new_board.clone(),
            new_board,
        }
    }

    /// What the board shows after a restart.
    pub fn at_power_on(&self) -> Shown {
        let mut shown = self.saved.clone();
        if shown.playing.is_some() {
            shown.look = shown.entries[0].look;
        }
        shown
    }

    pub fn after<'a>(&self, steps: impl IntoIterator<Item = &'a Step>) -> Self {
        let mut model = self.clone();
        steps.into_iter().for_each(|step| model.take(step.clone()));
        model
    }

    fn take(&mut self, step: Step) {
        let Self { shown, saved, .. } = self;
        match step {
            Step::Show(look) => (shown.look, shown.playing) = (look, None),
            Step::Put(index, entry) if index == shown.entries.len() => shown.entries.push(entry),
            Step::Put(index, entry) => shown.entries[index] = entry,
            Step::Remove(index) => shown.rearrange(|entries| drop(entries.remove(index))),
            Step::Move(from, to) => shown.rearrange(|entries| {
                let entry = entries.remove(from);
                entries.insert(to, entry);
            }),
            Step::Play(index) => {
                (shown.look, shown.playing) = (shown.entries[index].look, Some(index))
            }
            Step::Stop => shown.playing = None,
            Step::Calibrate(driver) => shown.driver = driver,
            Step::SetUp(setup) => {
                (shown.setup, shown.driver.flipped) = (setup, setup.rotation.is_flipped())
            }
            Step::Save(parts) => {
                if parts.driver {
                    (saved.driver, saved.setup) = (shown.driver, shown.setup);
                }
                if parts.playlist {
                    saved.entries = shown.entries.clone();
                }
                if parts.look {
                    saved.playing = shown.playing.map(|_| 0);
                    saved.look = if shown.playing.is_some() {
                        saved.look
                    } else {
                        shown.look
                    };
                }
                saved.playing.take_if(|_| saved.entries.is_empty());
            }
            Step::StartWithLook => saved.playing = None,
            Step::FactoryReset => *self = Self::new(self.new_board.clone()),
            Step::PowerOn => self.shown = self.at_power_on(),
            Step::LookBack(seen) => match seen.playing.filter(|_| seen.entries == shown.entries) {
                Some(_) if shown.playing.is_some() => {}
                Some(index) => self.take(Step::Play(index)),
                None => self.take(Step::Show(seen.look)),
            },
        }
    }
}

impl Shown {
    /// The entry that plays goes on playing, wherever it goes. No two have the same name.
    fn rearrange(&mut self, change: impl FnOnce(&mut Vec<PlaylistEntry>)) {
        let name = self.playing.map(|index| self.entries[index].name.clone());
        change(&mut self.entries);
        self.playing = self
            .entries
            .iter()
            .position(|entry| Some(&entry.name) == name.as_ref());
    }

    /// Short enough to read in a failure.
    pub fn summary(&self) -> String {
        let name = |look: &Look| {
            let preset = brazier_core::Preset::all().find(|preset| preset.look() == *look);
            preset.map_or("an edited look", |preset| preset.name())
        };
        let entries: Vec<_> = (self.entries.iter())
            .map(|entry| format!("{}={} {}s", entry.name, name(&entry.look), entry.seconds))
            .collect();
        let (look, playing) = (name(&self.look), self.playing);
        let Self { driver, setup, .. } = self;
        format!("{look}, entries {entries:?}, playing {playing:?}, {driver:?}, {setup:?}")
    }
}
