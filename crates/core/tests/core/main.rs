//! The core as its users see it.

mod bed;
mod build_version;
mod classics;
mod colours;
mod controls;
mod extremes;
mod fades;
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
