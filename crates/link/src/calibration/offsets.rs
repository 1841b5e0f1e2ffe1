//! The search for a glass's offsets: its panel's known placements first, and then nudges.

use brazier_protocol::Calibration;

/// How far each of a run of nudges the same way moves the picture, in pixels.
const NUDGES: [i16; 4] = [1, 1, 2, 4];

/// An edge of the glass as the viewer has it, numbered clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GlassEdge {
    Top,
    Right,
    Bottom,
    Left,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct OffsetSearch {
    /// A bit for each of the panel's placements that has been found wrong.
    tried: u8,
    /// The last nudge, and how many like it came just before.
    nudges: Option<(GlassEdge, usize)>,
}

impl OffsetSearch {
    /// Moves to a placement that has not been tried. Returns whether there was one.
    pub(super) fn try_another(&mut self, calibration: &mut Calibration) -> bool {
        self.tried |= placement_of(calibration).map_or(0, |index| 1 << index);
        let mut known = known_offsets(calibration).enumerate();
        let untried = known.find(|(index, _)| self.tried & 1 << index == 0);
        untried.is_some_and(|(_, (x, y))| calibration.set_offsets(x, y).is_ok())
    }

    pub(super) fn nudge_away_from(&mut self, edge: GlassEdge, calibration: &mut Calibration) {
        let run = match self.nudges {
            Some((last, run)) if last == edge => run + 1,
            _ => 0,
        };
        self.nudges = Some((edge, run));
        *calibration = nudged(*calibration, edge, NUDGES[run.min(NUDGES.len() - 1)]);
    }

    /// Whether the last nudge has brought the picture to the end of the controller's memory.
    pub(super) fn is_at_limit(&self, calibration: Calibration) -> bool {
        let is_stuck = |edge| nudged(calibration, edge, 1).offsets() == calibration.offsets();
        self.nudges.is_some_and(|(edge, _)| is_stuck(edge))
    }
}

/// How far right and down the picture lies on glass that has another known placement. Where there
/// is none, any small shift will do.
pub(super) fn likeliest_shift(calibration: &Calibration) -> (i16, i16) {
    let now = calibration.offsets();
    let other = known_offsets(calibration).find(|&known| known != now);
    let apart = |now: u16, other: u16| now.cast_signed() - other.cast_signed();
    let shift = other.map_or((-2, -2), |(x, y)| (apart(now.0, x), apart(now.1, y)));
    calibration.address_mode().columns_and_rows(shift)
}

/// Those of the panel's placements, in this mounting.
fn known_offsets(calibration: &Calibration) -> impl Iterator<Item = (u16, u16)> + use<> {
    let (panel, mode) = (calibration.setup.panel, calibration.address_mode());
    (panel.placements()).map(move |placement| panel.offset_in(placement, mode))
}

fn placement_of(calibration: &Calibration) -> Option<usize> {
    known_offsets(calibration).position(|known| known == calibration.offsets())
}

/// With the picture up to so many pixels further from an edge.
fn nudged(mut calibration: Calibration, edge: GlassEdge, pixels: i16) -> Calibration {
    // A higher address is further right or down in the picture, however that is turned.
    let change = match edge {
        GlassEdge::Top | GlassEdge::Left => pixels,
        GlassEdge::Bottom | GlassEdge::Right => -pixels,
    };
    let is_sideways = matches!(edge, GlassEdge::Left | GlassEdge::Right);
    let ((mut x, mut y), most) = (calibration.offsets(), calibration.setup.panel.max_offset());
    match is_sideways != calibration.setup.rotation.is_portrait() {
        true => x = x.saturating_add_signed(change).min(most.0),
        false => y = y.saturating_add_signed(change).min(most.1),
    }
    // Where no setting reaches, it stays.
    calibration.set_offsets(x, y).unwrap_or_default();
    calibration
}
