//! The firmware image on the virtual board, in emulated time.
