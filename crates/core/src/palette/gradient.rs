//! A list of colour stops.

use core::fmt;

/// A colour at one heat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The heat, from cold (0) to hot (255).
    pub position: u8,
    /// Red, green and blue.
    pub rgb: [u8; 3],
}

const BLACK: Stop = Stop {
    position: 0,
    rgb: [0; 3],
};
/// `from-black` dims the colours below this heat.
const FULL_COLOUR_FROM: u8 = 96;

/// Colours blended linearly between stops. Beyond the end stops their colours go on.
///
/// ```
/// use brazier_core::{Gradient, Stop};
///
/// let black = Stop { position: 0, rgb: [0, 0, 0] };
/// let orange = Stop { position: 200, rgb: [250, 120, 0] };
/// assert_eq!(Gradient::new(&[black, orange])?.color_at(100), [125, 60, 0]);
/// # Ok::<(), brazier_core::GradientError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gradient {
    stops: [Stop; Self::MAX_STOPS],
    len: u8,
}

impl Gradient {
    /// The most stops that a gradient holds.
    pub const MAX_STOPS: usize = 40;

    /// All zero bytes, for an engine that has not been started.
    pub(crate) const EMPTY: Self = Self {
        stops: [BLACK; Self::MAX_STOPS],
        len: 0,
    };

    /// Takes stops in order of position. Two at one position make a hard edge.
    pub fn new(stops: &[Stop]) -> Result<Self, GradientError> {
        if stops.len() < 2 {
            Err(GradientError::TooFewStops)
        } else if stops.len() > Self::MAX_STOPS {
            Err(GradientError::TooManyStops)
        } else if !stops.is_sorted_by_key(|stop| stop.position) {
            Err(GradientError::OutOfOrder)
        } else {
            Ok(Self::from_valid(stops))
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(crate) fn from_valid(stops: &[Stop]) -> Self {
        let mut gradient = Self::EMPTY;
        gradient.len = stops.len() as u8;
        gradient.stops[..stops.len()].copy_from_slice(stops);
        gradient
    }

    pub(crate) fn reverse(&mut self) {
        let written = *self;
        for (stop, from) in self.stops.iter_mut().zip(written.stops().iter().rev()) {
            *stop = Stop {
                position: 255 - from.position,
                ..*from
            };
        }
    }

    /// Dims the cold colours, the more the colder they are.
    pub(crate) fn start_from_black(&mut self) {
        let written = *self;
        let cold = written.stops_below(u32::from(FULL_COLOUR_FROM) + 1);
        // Black, the cold stops, one at full colour, and the hot stops. A gradient that has no
        // room for the two new ones loses its coldest.
        let count = usize::from(written.len) + 2;
        let lost = count.saturating_sub(Self::MAX_STOPS);
        self.len = (count - lost) as u8;
        for (stop, place) in self.stops.iter_mut().zip(lost..count) {
            *stop = if place == cold + 1 {
                Stop {
                    position: FULL_COLOUR_FROM,
                    rgb: written.color_at(FULL_COLOUR_FROM),
                }
            } else {
                written.stops[place.saturating_sub(1 + usize::from(place > cold))]
            };
            let share = u32::from(stop.position.min(FULL_COLOUR_FROM)) * 683;
            for level in &mut stop.rgb {
                *level = ((u32::from(*level) * share) >> 16) as u8;
            }
        }
        self.stops[0] = BLACK;
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn stops_below(&self, heat: u32) -> usize {
        let is_below = |stop: &&Stop| u32::from(stop.position) < heat;
        self.stops().iter().take_while(is_below).count()
    }

    /// The stops, cold to hot.
    pub fn stops(&self) -> &[Stop] {
        &self.stops[..self.len.into()]
    }

    /// The colour of one heat.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn color_at(&self, position: u8) -> [u8; 3] {
        let stops = self.stops();
        let passed = self.stops_below(u32::from(position) + 1);
        let (from, to) = (
            stops[passed.saturating_sub(1)],
            stops[passed.min(stops.len() - 1)],
        );
        let span = i32::from(to.position - from.position).max(1);
        let along = i32::from(position) - i32::from(from.position);
        core::array::from_fn(|channel| {
            let (from, to) = (i32::from(from.rgb[channel]), i32::from(to.rgb[channel]));
            ((from * span + (to - from) * along + span / 2) / span) as u8
        })
    }
}

impl fmt::Debug for Gradient {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stops().fmt(formatter)
    }
}

/// Why stops do not make a gradient.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GradientError {
    /// Fewer than two.
    TooFewStops,
    /// More than [`Gradient::MAX_STOPS`].
    TooManyStops,
    /// A position is lower than the one before it.
    OutOfOrder,
}

impl fmt::Display for GradientError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewStops => formatter.write_str("a palette needs at least 2 colours; add one"),
            Self::TooManyStops => {
                write!(
                    formatter,
                    "a palette holds at most {} colours; remove some",
                    Gradient::MAX_STOPS
                )
            }
            Self::OutOfOrder => {
                formatter.write_str("a palette's positions must rise from cold to hot; sort them")
            }
        }
    }
}

impl core::error::Error for GradientError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(position: u8, level: u8) -> Stop {
        Stop {
            position,
            rgb: [level; 3],
        }
    }

    #[test]
    fn blends_between_stops_and_holds_beyond_them() {
        let gradient =
            Gradient::new(&[grey(10, 0), grey(20, 100), grey(20, 200), grey(30, 250)]).unwrap();
        let levels = [0, 10, 15, 19, 20, 25, 30, 255].map(|heat| gradient.color_at(heat)[0]);
        assert_eq!(levels, [0, 0, 50, 90, 200, 225, 250, 250]);
    }

    #[test]
    fn refuses_what_is_not_a_gradient() {
        assert_eq!(
            Gradient::new(&[grey(0, 0)]),
            Err(GradientError::TooFewStops)
        );
        assert_eq!(
            Gradient::new(&[grey(0, 0); 41]),
            Err(GradientError::TooManyStops)
        );
        assert_eq!(
            Gradient::new(&[grey(9, 0), grey(8, 0)]),
            Err(GradientError::OutOfOrder)
        );
    }
}
