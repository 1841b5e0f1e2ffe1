//! The `brazier` command: the window, the virtual board and the serial bridge.

mod bridge;
mod desktop;
mod virtual_board;
mod window;

fn main() {}
