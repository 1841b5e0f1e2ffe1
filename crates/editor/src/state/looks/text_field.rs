//! The text field's contents, which may hold more than the fire can show.

use brazier_core::Text;
use brazier_looks::TypedText;

use crate::words;

#[derive(Default)]
pub struct TextField {
    pub contents: String,
    /// What the fire shows of them.
    pub drawn: TypedText,
}

impl TextField {
    pub fn new(contents: String) -> Self {
        Self {
            drawn: TypedText::new(&contents),
            contents,
        }
    }

    /// Starts afresh if the look's text has changed by other means than typing.
    pub fn follow(&mut self, text: Text) {
        if text != self.drawn.text {
            *self = Self::new(text.to_string());
        }
    }

    /// A sentence for each way in which the fire shows less than was typed.
    pub fn shortfalls(&self) -> Vec<String> {
        // The window's own type may lack the character too, so its number is given as well.
        let name = |&missing: &char| format!("{missing} (U+{:04X})", u32::from(missing));
        let names: Vec<String> = self.drawn.missing.iter().map(name).collect();
        let missing = format!(
            "The panel's font has no {}. The rest is drawn.",
            names.join(", ")
        );
        let too_long = format!("Only the first {} characters are drawn.", Text::MAX_CHARS);
        [
            (missing, !names.is_empty()),
            (too_long, self.drawn.too_long),
        ]
        .into_iter()
        .filter_map(|(sentence, applies)| applies.then_some(sentence))
        .chain(
            self.drawn
                .note()
                .map(|note| words::sentence(&format!("{note}."))),
        )
        .collect()
    }
}
