//! Programs written against each release, which must keep compiling and running.
//!
//! When a change breaks one, mend the change and leave these files alone. CONTRIBUTING.md says how
//! to add to the libraries without breaking them.

mod names;
#[path = "../second_release/mod.rs"]
mod second_release;
mod traits;
mod types;
