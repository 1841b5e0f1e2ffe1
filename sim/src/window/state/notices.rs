//! Short messages over the stage.

use brazier_core::TICKS_PER_SECOND;

use crate::terminal::say;
use crate::window::widgets::sentence;

const NEWS_TICKS: u32 = 4 * TICKS_PER_SECOND;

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
    Order,
}

pub struct Notice {
    pub topic: Topic,
    pub text: String,
    /// A problem stays until it is dismissed or solved; anything else has these ticks left.
    ticks_left: Option<u32>,
}

impl Notice {
    /// The text with a capital, unless it may start with the name of a file or a setting.
    pub fn headline(&self) -> String {
        match self.topic {
            Topic::Board | Topic::Order => sentence(&self.text),
            _ => self.text.clone(),
        }
    }

    pub fn is_problem(&self) -> bool {
        self.ticks_left.is_none()
    }
}

#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    pub fn tell(&mut self, topic: Topic, text: impl Into<String>) {
        self.dismiss(topic);
        self.0.push(Notice {
            topic,
            text: text.into(),
            ticks_left: Some(NEWS_TICKS),
        });
    }

    /// Shows a problem, and says it on standard error too.
    pub fn warn(&mut self, topic: Topic, problem: impl std::fmt::Display) {
        let text = format!("{problem:#}");
        if self.0.iter().all(|notice| notice.text != text) {
            say(format_args!("warning: {text}"));
        }
        self.dismiss(topic);
        self.0.push(Notice {
            topic,
            text,
            ticks_left: None,
        });
    }

    pub fn dismiss(&mut self, topic: Topic) {
        self.0.retain(|notice| notice.topic != topic);
    }

    pub fn age(&mut self, ticks: u32) {
        for left in self
            .0
            .iter_mut()
            .filter_map(|notice| notice.ticks_left.as_mut())
        {
            *left = left.saturating_sub(ticks);
        }
        self.0.retain(|notice| notice.ticks_left != Some(0));
    }

    pub fn all(&self) -> &[Notice] {
        &self.0
    }
}
