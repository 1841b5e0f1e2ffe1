//! Everything that a person can do, and the dice that choose among it.

use brazier_protocol::{Rotation, SpiClock};
use fastrand::Rng;

use super::boards::{BUTTON_PIN, LONG_SECONDS, LOOKS, RELEASES, Release};
use super::model::Model;
use super::person::Sight;
use super::values::{Aspect, NONE, PRESETS, SETTINGS, entry_names};

/// Few, so that the playlist is often emptied.
const MOST_ENTRIES: usize = 3;

/// Entries are numbered from 1, as in the window, and boards from 0, as in [`RELEASES`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Pick(&'static str),
    /// Clicks the brightness slider, so many percent of the way along.
    Tune(u8),
    ResetLook,
    /// Clicks the control of this one of [`SETTINGS`], so many percent of the way along.
    Set(usize, u8),
    Scrub(u8),
    PutLogOn,
    AddEntry,
    ReplaceEntry(usize),
    RemoveEntry(usize),
    MoveEntryUp(usize),
    TypeSeconds(usize, u16),
    Play(usize),
    Stop,
    Rotate(Rotation),
    Mirror,
    /// Gives the board a name with this number in it.
    Name(u32),
    Invert,
    Clock(SpiClock),
    /// Clicks this choice in the wiring's dialog, and confirms. With a board that saves it.
    Rewire(&'static str),
    Undo,
    Redo,
    SavePreset(&'static str),
    /// The same, while the board goes on to another entry.
    SavePresetSlowly(&'static str),
    DeletePreset(&'static str),
    SaveToBoard,
    /// Has the board play its playlist from power-on.
    StartWithPlaylist,
    /// Finds fault with the test card at each question whose bit is set.
    Calibrate(u8, Ending),
    Use(Aspect),
    Discard(Aspect),
    Connect,
    Disconnect,
    TryVirtualBoard,
    /// Perhaps the cable comes out after so many milliseconds, and it takes a second try.
    Flash(Option<u32>),
    /// Closes the window, and opens it again.
    Close,
    Kill,
    PlugIn(usize),
    Unplug,
    Reset,
    PressButton,
    /// Lets so many milliseconds pass.
    Wait(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Finished,
    Cancelled,
    Closed,
    Killed,
    /// The board is swapped for this one, which may be itself. Then any question left is answered.
    Swapped(usize),
}

impl Step {
    /// The one aspect that it changes, if it is that simple.
    pub fn edits(self) -> Option<Aspect> {
        Some(match self {
            Self::Pick(_) | Self::Tune(_) | Self::ResetLook => Aspect::Look,
            Self::Set(number, _) => Aspect::Setting(SETTINGS[number].0),
            Self::AddEntry | Self::ReplaceEntry(_) | Self::RemoveEntry(_) => Aspect::Playlist,
            Self::MoveEntryUp(_) | Self::TypeSeconds(..) => Aspect::Playlist,
            Self::Rotate(_) => Aspect::Rotation,
            Self::Mirror => Aspect::Mirror,
            Self::Name(_) => Aspect::Name,
            Self::Invert | Self::Clock(_) => Aspect::Driver,
            Self::Rewire(_) => Aspect::Wiring,
            _ => return None,
        })
    }
}

/// A person with habits: each does a few things much, and some never.
pub struct Dice {
    pub random: Rng,
    habits: [u32; Self::KINDS],
}

impl Dice {
    const KINDS: usize = 32;

    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let habits = [(); Self::KINDS].map(|()| [0, 1, 1, 3][random.usize(..4)]);
        Self { random, habits }
    }

    /// Steps that follow each other before the window and the board have caught up.
    pub fn round(&mut self, model: &Model, sight: &Sight) -> Vec<Step> {
        let first = self.step(model, sight);
        let wait = Step::Wait([0, 5, 20, 50, 100][self.random.usize(..5)]);
        let other = Step::PlugIn(self.random.usize(..RELEASES.len()));
        let is_quick = match first {
            Step::SaveToBoard | Step::Undo | Step::Redo => true,
            _ => first.edits().is_some(),
        };
        if first == Step::Unplug && self.random.bool() {
            return vec![first, wait, other];
        }
        if !is_quick || model.connected().is_none() || model.plays() {
            return vec![first];
        }
        let odds = if first == Step::SaveToBoard { 8 } else { 20 };
        match self.random.u8(..odds) {
            0 => vec![first, wait, Step::Unplug],
            1 => vec![first, wait, Step::Unplug, other],
            2 => vec![first, wait, Step::Reset],
            3 => vec![first, wait, Step::Close],
            4 if first == Step::SaveToBoard => vec![first, wait, Step::Tune(self.random.u8(5..95))],
            4 | 5 if first.edits().is_some() => vec![first, wait, Step::SaveToBoard],
            _ => vec![first],
        }
    }

    fn step(&mut self, model: &Model, sight: &Sight) -> Step {
        let choices = choices(model, sight, &mut self.random);
        let mut weighted = Vec::new();
        for ((weight, step), habit) in choices.into_iter().zip(self.habits) {
            // Whatever the habits, nobody stays without a board for long.
            let habit = match step {
                Some(Step::PlugIn(_) | Step::Connect) => 2,
                _ => habit,
            };
            weighted.extend((0..weight * habit).filter_map(|_| step));
        }
        (self.random.choice(weighted)).unwrap_or(Step::Close)
    }
}

/// One step of each kind, if it is possible now, and how usual that kind is.
fn choices(model: &Model, sight: &Sight, random: &mut Rng) -> [(u32, Option<Step>); Dice::KINDS] {
    let shown = &sight.values;
    let count = entry_names(&shown[&Aspect::Playlist]).len();
    let entry = random.choice(1..count + 1);
    let preset = PRESETS[random.usize(..PRESETS.len())];
    let question = random.choice(&sight.questions).copied();
    let (is_plugged, is_idle) = (model.plugged.is_some(), model.owner.is_none());
    let release = model.connected().map(|board| board.release);
    let has_button = model.connected().is_some_and(|board| {
        board.live[&Aspect::Wiring].contains(&format!("button={}", BUTTON_PIN.name()))
    });
    let can_choose_start = count > 0 && release.is_some_and(|release| release != Release::First);
    let has_power = shown[&Aspect::Setting("power")] == "on";
    let burns_down = shown[&Aspect::Setting("burn-time")] != "off";
    // Else the button lights the fire, or puts a log on.
    let button_works = has_button && count > 0 && has_power && !burns_down;
    let set = Step::Set(random.usize(..SETTINGS.len()), random.u8(5..95));
    let move_the_evening = [Step::Scrub(random.u8(5..95)), Step::PutLogOn][random.usize(..2)];
    // The model knows a playlist by its names, so it can follow only a change of name.
    let names = entry_names(&shown[&Aspect::Playlist]);
    let replace = random.choice(&sight.replaceable).copied();
    let replace = replace.filter(|number| names[number - 1] != sight.name);
    let rotation = Rotation::ALL[random.usize(..4)];
    let is_turned = shown[&Aspect::Rotation] != format!("{rotation}°");
    let clock = SpiClock::ALL[random.usize(..SpiClock::ALL.len())];
    let is_other_clock = !shown[&Aspect::Driver].contains(clock.name());
    let (choice, wire) = [
        ("DC: D0", "dc=D0"),
        ("DC: D3", "dc=D3"),
        ("Button: D2", "button=D2"),
        ("Button: None", "button=none"),
    ][random.usize(..4)];
    let is_other_wire = !shown[&Aspect::Wiring].contains(wire);
    let any_board = match model.owner {
        Some(owner) if random.bool() => owner,
        _ => random.usize(..RELEASES.len()),
    };
    let ending = [
        Ending::Finished,
        Ending::Cancelled,
        Ending::Closed,
        Ending::Killed,
        Ending::Swapped(any_board),
    ][random.usize(..5)];
    let calibrate = Step::Calibrate(random.u8(..16), ending);
    let flash = Step::Flash(random.bool().then(|| random.u32(1000..4000)));
    let seconds = random.u16(LONG_SECONDS);
    let edit_entry = entry.map(|entry| match random.u8(..3) {
        0 => Step::RemoveEntry(entry),
        1 if entry > 1 => Step::MoveEntryUp(entry),
        _ => Step::TypeSeconds(entry, seconds),
    });
    let play = match model.plays() && random.bool() {
        true => Some(Step::Stop),
        false => entry.map(Step::Play),
    };
    let mount = match is_turned {
        true => Step::Rotate(rotation),
        false => Step::Mirror,
    };
    let drive = match is_other_clock && random.bool() {
        true => Step::Clock(clock),
        false => Step::Invert,
    };
    let answer = [Step::Use, Step::Discard][random.usize(..2)];
    [
        (4, Some(Step::Pick(LOOKS[random.usize(..LOOKS.len())]))),
        (3, Some(Step::Tune(random.u8(5..95)))),
        (4, (count < MOST_ENTRIES).then_some(Step::AddEntry)),
        (4, edit_entry),
        (3, play),
        (3, Some(mount)),
        (2, Some(drive)),
        (2, Some(Step::Name(random.u32(..)))),
        (3, is_other_wire.then_some(Step::Rewire(choice))),
        (7, Some(Step::Undo)),
        (if model.can_redo() { 14 } else { 1 }, Some(Step::Redo)),
        (2, Some(Step::SavePreset(preset))),
        (3, button_works.then_some(Step::SavePresetSlowly(preset))),
        (
            5,
            (shown[&Aspect::Preset(preset)] != NONE).then_some(Step::DeletePreset(preset)),
        ),
        (
            if release.is_some() { 5 } else { 1 },
            Some(Step::SaveToBoard),
        ),
        (1, can_choose_start.then_some(Step::StartWithPlaylist)),
        (3, release.and(Some(calibrate))),
        (8, question.map(answer)),
        (10, (is_idle && is_plugged).then_some(Step::Connect)),
        (2, (!is_idle).then_some(Step::Disconnect)),
        (1, is_idle.then_some(Step::TryVirtualBoard)),
        (1, sight.offers_flashing.then_some(flash)),
        (1, Some(Step::Close)),
        (1, Some(Step::Kill)),
        (8, (!is_plugged).then_some(Step::PlugIn(any_board))),
        (5, is_plugged.then_some(Step::Unplug)),
        (2, is_plugged.then_some(Step::Reset)),
        (1, button_works.then_some(Step::PressButton)),
        (2, sight.is_edited.then_some(Step::ResetLook)),
        (3, replace.map(Step::ReplaceEntry)),
        (5, Some(set)),
        (4, (has_power && burns_down).then_some(move_the_evening)),
    ]
}
