//! Commands that talk to a board over the serial bridge.
