//! The fluid's built-in looks.

use super::{BUOYANCY, GAPS, GLOW, HOVER, SHEETS, UPDRAUGHT, WICK};
use crate::{Param, params::common::*, preset::Recipe};

/// Apart from the list, so that a board can start with it and need not hold the others.
pub(crate) const FIREPLACE: &[(Param, i16)] = &[
    (BED, LOGS),
    (WIDTH, 58),
    (HEIGHT, 95),
    (SWIRL, 60),
    (GLOW, 85),
    (SPARKS, 20),
];

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("fluid", "Flames that neck, tear off and curl in moving air"),
    Recipe::new("fireplace", "A log fire that glows, settles and spits").with(FIREPLACE),
    Recipe::new("campfire", "A small pile of wood in a night breeze").with(&[
        (BED, LOGS),
        (WIDTH, 38),
        (HEIGHT, 88),
        (WIND, 8),
        (TURBULENCE, 80),
        (SWIRL, 75),
        (GAPS, 45),
        (GLOW, 35),
        (SPARKS, 80),
    ]),
    Recipe::new("stove", "Low, lazy flames that roll over a bed of coals")
        .palette("fire")
        .with(&[
            (BED, COALS),
            (WIDTH, 65),
            (SPEED, 60),
            (UPDRAUGHT, 24),
            (BUOYANCY, 40),
            (HEIGHT, 115),
            (SWIRL, 50),
            (SHEETS, 25),
            (GLOW, 35),
            (SPARKS, 5),
        ]),
    Recipe::new("lantern", "One tall flame that sways and flutters")
        .palette("candlelight")
        .with(&[
            (WIDTH, 14),
            (HEIGHT, 68),
            (GAPS, 0),
            (HOVER, 7),
            (WICK, 1),
            (TURBULENCE, 25),
            (SWIRL, 20),
            (UPDRAUGHT, 45),
            (BUOYANCY, 40),
            (SHEETS, 0),
            (GLOW, 60),
            (SPARKS, 0),
        ]),
    Recipe::new(
        "spirit-fire",
        "Slow, cold flames that curl like ink in water",
    )
    .palette("ghost")
    .with(&[
        (WIDTH, 36),
        (SPEED, 55),
        (HEIGHT, 200),
        (UPDRAUGHT, 18),
        (BUOYANCY, 45),
        (TURBULENCE, 45),
        (SWIRL, 90),
        (GAPS, 40),
        (HOVER, 0),
        (SHEETS, 20),
        (GLOW, 40),
        (SPARKS, 0),
    ]),
    Recipe::new(
        "blazing-name",
        "Letters that shed real flames; set `text` to your own",
    )
    .text("Brazier")
    .with(&[
        (TEXT_MODE, 2),
        (TEXT_Y, 100),
        (SWIRL, 45),
        (HEIGHT, 85),
        (TURBULENCE, 80),
        (SPARKS, 40),
    ]),
    Recipe::new(
        "gale",
        "A beacon whose flames stream and break up in the wind",
    )
    .palette("black-body")
    .with(&[
        (BED, COALS),
        (WIDTH, 30),
        (HEIGHT, 110),
        (WIND, 45),
        (TURBULENCE, 90),
        (SWIRL, 80),
        (GAPS, 35),
        (SPARKS, 100),
    ]),
];
