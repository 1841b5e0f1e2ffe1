//! The whole program over mock hardware, in injected time.

mod bench;
mod frames;
mod playlist;
mod requests;
mod storage;
