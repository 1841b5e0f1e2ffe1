//! The simulator window.
