//! A program written against what the second release added. It is built with the first release's.

mod names;
mod signatures;
mod traits;
mod uses;
