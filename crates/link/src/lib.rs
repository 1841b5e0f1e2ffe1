//! The computer's side of the serial bridge.
