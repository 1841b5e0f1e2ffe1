//! The groups of flags that several commands share.

mod image;
mod look;
mod panel;
mod port;

pub use image::{ImageArgs, path_in};
pub use look::{
    Chosen, DEFAULT_SEED, LookArgs, bright_background_advice, note_surprises, parse_adjustments,
    with_help,
};
pub use panel::{DriverArgs, GlassArgs, Level, ModuleArgs, without_default};
pub use port::{PortArgs, warn_of_other_build};
