//! The core as its users see it.

mod classics;
mod controls;
mod extremes;
mod fades;
mod noise;
mod stable_ids;
mod support;
mod text;
