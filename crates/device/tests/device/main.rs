//! The whole program over mock hardware, in injected time.

mod bench;
mod button;
mod evening;
mod frames;
mod glass;
mod light;
mod panels;
mod playlist;
mod power_on;
mod requests;
mod setup;
mod storage;
mod trial;
