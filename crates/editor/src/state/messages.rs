//! Short messages over the preview.

use brazier_core::TICKS_PER_SECOND;

use crate::words::sentence;

const NEWS_TICKS: u32 = 4 * TICKS_PER_SECOND;
/// Longer news stays for as long as it takes to read.
const TICKS_A_CHARACTER: u32 = 4;

/// What a message is about. It replaces the last one on the same topic, so that a success clears
/// the failure before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Topic {
    File,
    Draft,
    Window,
    /// The connection to the board.
    Board,
    /// Something asked of the board.
    Request,
    /// A board that has been plugged in.
    NewPort,
    /// Choices that the board disagrees with.
    Choices,
    /// Choices that cannot be kept or read.
    Kept,
}

/// A button beside a message.
#[derive(Clone, Debug, PartialEq)]
pub enum Offer {
    Connect(String),
    ChoosePort,
    Flash,
    StartWithPlaylist,
    ShowChoices,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Success,
    Suggestion,
    Problem,
}

pub struct Message {
    pub topic: Topic,
    pub text: String,
    pub tone: Tone,
    pub offer: Option<Offer>,
    /// `None` for one that stays until it is dismissed or settled.
    ticks_left: Option<u32>,
}

impl Message {
    /// The text with a capital, unless it may start with the name of a file or a setting.
    pub fn headline(&self) -> String {
        match self.topic {
            Topic::Board | Topic::Request => sentence(&self.text),
            _ => self.text.clone(),
        }
    }

    pub fn stays(&self) -> bool {
        self.ticks_left.is_none()
    }
}

#[derive(Default)]
pub struct Messages {
    shown: Vec<Message>,
    /// Problems that the host has yet to log.
    unlogged: Vec<String>,
}

impl Messages {
    pub fn tell(&mut self, topic: Topic, text: impl Into<String>) {
        let text: String = text.into();
        let ticks = NEWS_TICKS.max(text.chars().count() as u32 * TICKS_A_CHARACTER);
        self.dismiss(topic);
        self.shown.push(Message {
            topic,
            text,
            tone: Tone::Success,
            offer: None,
            ticks_left: Some(ticks),
        });
    }

    /// Shows a problem, and keeps it for the host to log.
    pub fn warn(&mut self, topic: Topic, problem: impl std::fmt::Display) {
        let text = problem.to_string();
        if self.shown.iter().all(|message| message.text != text) {
            self.unlogged.push(text.clone());
        }
        self.dismiss(topic);
        self.shown.push(Message {
            topic,
            text,
            tone: Tone::Problem,
            offer: None,
            ticks_left: None,
        });
    }

    /// Shows something that the user may want to act on, with a button for it.
    pub fn suggest(&mut self, topic: Topic, text: impl Into<String>, offer: Offer) {
        self.dismiss(topic);
        self.shown.push(Message {
            topic,
            text: text.into(),
            tone: Tone::Suggestion,
            offer: Some(offer),
            ticks_left: None,
        });
    }

    /// Shows a problem, with the button that helps against it if there is one.
    pub fn warn_with(
        &mut self,
        topic: Topic,
        problem: impl std::fmt::Display,
        offer: Option<Offer>,
    ) {
        self.warn(topic, problem);
        if let Some(message) = self.shown.last_mut() {
            message.offer = offer;
        }
    }

    pub fn dismiss(&mut self, topic: Topic) {
        self.shown.retain(|message| message.topic != topic);
    }

    pub fn age(&mut self, ticks: u32) {
        for left in self
            .shown
            .iter_mut()
            .filter_map(|message| message.ticks_left.as_mut())
        {
            *left = left.saturating_sub(ticks);
        }
        self.shown.retain(|message| message.ticks_left != Some(0));
    }

    pub fn take_unlogged(&mut self) -> Vec<String> {
        std::mem::take(&mut self.unlogged)
    }

    pub fn all(&self) -> &[Message] {
        &self.shown
    }
}
