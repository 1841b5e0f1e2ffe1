//! The user's own text, which comes along from one look to the next.

use brazier_core::{Group, Look, Param, Preset, Text};

/// The look in which the user last set a text, for that text and its style.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct OwnText(Option<Look>);

impl OwnText {
    /// The text of a look that came from elsewhere, unless it is only a built-in preset's sample.
    pub fn found_in(look: &Look) -> Self {
        Self((!is_sample(look.text)).then_some(*look))
    }

    /// Follows an edit from `before` to `after`.
    pub fn follow(&mut self, before: &Look, after: &Look) {
        let is_own = self.0.is_some_and(|own| own.text == after.text);
        let restyled = style().any(|param| before.get(param) != after.get(param));
        if before.text != after.text || is_own && restyled {
            self.0 = (after.text != Text::EMPTY).then_some(*after);
        }
    }

    /// Puts the text into a preset. One that was saved with a text of its own keeps that, and one
    /// that was made to show off a text keeps its style.
    pub fn lay_over(&self, mut look: Look) -> Look {
        let Some(own) = self.0.filter(|_| is_sample(look.text)) else {
            return look;
        };
        if std::mem::replace(&mut look.text, own.text) == Text::EMPTY {
            copy_style(&own, &mut look);
        }
        look
    }

    /// Whether the text is all that sets `look` apart from `preset`.
    pub fn explains(&self, preset: Look, look: &Look) -> bool {
        let mut expected = self.lay_over(preset);
        if look.text == Text::EMPTY {
            // A style that was left behind by a deleted text does not show.
            copy_style(look, &mut expected);
        }
        expected == *look
    }
}

fn copy_style(from: &Look, to: &mut Look) {
    for param in style() {
        // It is in range, since it comes from a look.
        to.set(param, from.get(param)).ok();
    }
}

fn style() -> impl Iterator<Item = Param> {
    Param::all().filter(|param| param.group() == Group::Text)
}

/// Whether the text is none, or that of a built-in preset.
fn is_sample(text: Text) -> bool {
    text == Text::EMPTY || Preset::all().any(|preset| preset.look().text == text)
}
