//! All that the user wants a board to show and hold, as one plain value.

use std::sync::Arc;

use brazier_link::PlaylistEntry;
use brazier_protocol::Calibration;

use super::looks::tuning::Tuning;

pub type Entries = Arc<[PlaylistEntry]>;

#[derive(Clone, PartialEq)]
pub struct Wanted {
    pub tuning: Tuning,
    pub playlist: Entries,
    /// Its setup holds the board's other settings too. Its halves agree on the half turn.
    pub calibration: Calibration,
}
