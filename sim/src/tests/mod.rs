//! Tests that run the commands inside this process, on boards in emulated time.

mod occupants;
mod random_use;

use std::cell::RefCell;
use std::collections::VecDeque;

use brazier_emulator::Image;

thread_local! {
    /// What the person will type at the next questions.
    static ANSWERS: RefCell<VecDeque<&'static str>> = RefCell::default();
}

/// Stands in for standard input.
pub fn read_line(_prompt: &str, check: impl Fn() -> anyhow::Result<()>) -> anyhow::Result<String> {
    check()?;
    let answer = ANSWERS.with_borrow_mut(VecDeque::pop_front);
    Ok(answer.unwrap_or_default().to_owned())
}

/// The firmware that a board runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Release {
    First,
    Second,
    /// Or the one that `BRAZIER_IMAGE` names.
    Present,
}

impl Release {
    fn image(self) -> Image {
        let image = match (self, crate::args::path_in("BRAZIER_IMAGE")) {
            (Self::First, _) => {
                Image::parse(include_bytes!("../../tests/e2e/bridge/first-release.bin"))
            }
            (Self::Second, _) => {
                Image::parse(include_bytes!("../../tests/e2e/bridge/second-release.bin"))
            }
            (Self::Present, None) => Image::parse(brazier_image::BOOT_IMAGE),
            (Self::Present, Some(path)) => Image::open(path),
        };
        image.unwrap()
    }
}
