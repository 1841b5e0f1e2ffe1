//! Notes about a stream's lines. Each is told once, since a script repeats itself many times a second.

use std::collections::HashSet;

use brazier_core::Look;
use brazier_looks::{Adjustment, Note, Setting};

use crate::args::bright_background_advice;
use crate::terminal::say;

#[derive(Default)]
pub struct NotesTold(HashSet<String>);

impl NotesTold {
    /// `look` is the result of `adjustment`, which line `number` gave.
    pub fn tell(&mut self, number: u64, adjustment: &Adjustment, notes: &[Note], look: &Look) {
        let mut tell_once = |subject: String, note: String| {
            if self.0.insert(subject) {
                say(format_args!("line {number}: note: {note}"));
            }
        };
        for note in notes {
            let subject = match note {
                Note::Fraction { param, .. } => param.name().to_owned(),
                other => other.to_string(),
            };
            tell_once(subject, note.to_string());
        }
        if matches!(adjustment, Adjustment::Look(Setting::Palette(_)))
            && let Some(advice) = bright_background_advice(look, "")
        {
            tell_once(advice.clone(), advice);
        }
    }
}
