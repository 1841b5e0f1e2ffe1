//! The browser's host for the editor, as WebAssembly.
//!
//! `scripts/web` packs this and the scripts in `page/` into one HTML file. Those scripts own the
//! browser's events and promises. They call the functions here, which call back through `page`.

mod focus;
mod host;
mod input;
mod page;
mod serial;
mod tab;
mod tasks;

use std::cell::RefCell;
use std::time::Duration;

use tab::Tab;

thread_local! {
    static TAB: RefCell<Tab> = RefCell::new({
        std::panic::set_hook(Box::new(|panic| page::tell("crashed", (panic.to_string(),))));
        Tab::open()
    });
}

fn time(milliseconds: f64) -> Duration {
    Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or_default()
}

/// Gives the script a function by its name. Built for any other system, the crate exports
/// nothing, so that it links without the script.
macro_rules! export {
    ($($function:item)*) => {$(
        #[cfg_attr(target_arch = "wasm32", expect(unsafe_code), unsafe(no_mangle))]
        $function
    )*};
}

export! {
    /// Takes the input and draws a frame, if one is due or `at_once`.
    pub extern "C" fn draw(milliseconds: f64, at_once: bool) {
        TAB.with_borrow_mut(|tab| tab.draw(time(milliseconds), at_once));
    }

    /// Lets the work with boards go on. Gives how urgent the next call is, as an `Urgency`.
    pub extern "C" fn serve_boards(milliseconds: f64) -> u32 {
        TAB.with_borrow(|tab| tab.serve_boards(time(milliseconds))) as u32
    }

    /// Stores the unsaved tuning, since the tab may be about to close or to go to another address.
    pub extern "C" fn store_draft() {
        TAB.with_borrow_mut(Tab::store_draft);
    }

    /// In the next frame, tells the script the name and place of each control.
    pub extern "C" fn describe_controls() {
        TAB.with_borrow_mut(Tab::describe_controls);
    }
}
