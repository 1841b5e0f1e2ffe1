//! The window's controls. They know nothing of fire, and each has a name in the AccessKit tree.

mod buttons;
mod colour;
pub mod dialog;
mod field;
mod help;
mod icons;
mod layout;
mod slider;
mod touch;

pub use self::buttons::{Button, choice, fold, switch, tabs};
pub use self::colour::{colour_picker, ramp};
pub use self::field::{deferred_field, field, finish_typing, focus_at_end, select_all};
pub use self::help::{Help, text_tooltip, tooltip};
pub use self::icons::Icon;
pub use self::layout::{
    clickable, line, named_row, note, prose, region, section, set_name, strip, width_of,
};
pub use self::slider::{Slid, Slider};
pub use self::touch::{is_double_tapped, is_held};
