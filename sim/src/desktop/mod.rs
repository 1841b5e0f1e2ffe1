//! Commands that need neither a display nor a board.
