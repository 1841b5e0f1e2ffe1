//! What the window knows. Nothing here draws, or refers to the views.

pub mod board;
pub mod evening;
pub mod frame_rate;
pub mod history;
pub mod looks;
pub mod messages;
pub mod panel_options;
pub mod preview;
mod reference;
pub mod remembered;
pub mod stored;
pub mod thumbnail;
pub mod view;
pub mod wanted;
