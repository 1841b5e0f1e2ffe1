//! Tables of colours. Text, JSON and programs all bring their cells here to be understood.

mod cell;
mod columns;
mod rows;
mod run;
mod scale;
mod values;

pub(super) use cell::{Cell, Row};
pub(super) use columns::MOST_TITLES;
pub(super) use rows::read;
pub(super) use run::{are_bare_rgb565, read_run, read_stops};
