//! Finds a board's calibration from what a person sees on the test card.

mod guide;
mod legacy;
mod offsets;
mod questions;
mod sketch;

pub use guide::Guide;
pub use legacy::{Calibration, Choice, Question};
pub use questions::{Answer, GuideQuestion};
pub use sketch::Sketch;
