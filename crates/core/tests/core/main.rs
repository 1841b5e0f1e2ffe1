//! The core as its users see it.

mod bed;
mod build_version;
mod classics;
mod colours;
mod controls;
mod dimming;
mod evening;
mod extremes;
mod fades;
mod firelight;
mod fluid;
mod graphics;
mod noise;
mod portrait;
mod relevance;
mod sizes;
mod slow;
mod stable_ids;
mod support;
mod text;
