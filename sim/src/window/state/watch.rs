//! Notices when a file is saved. Polling by path also catches editors that replace the file.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use brazier_core::TICKS_PER_SECOND;

const POLL_TICKS: u32 = TICKS_PER_SECOND / 8;

/// Changes whenever a file is written.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub struct Watch {
    path: PathBuf,
    reported: Stamp,
    last_polled: Stamp,
    ticks: u32,
}

impl Watch {
    pub fn new(path: PathBuf) -> Self {
        let now = stamp(&path);
        Self {
            path,
            reported: now,
            last_polled: now,
            ticks: 0,
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// True once for each save, when two polls in a row agree, so that a file which is still
    /// being written is not read.
    pub fn was_saved(&mut self, ticks: u32) -> bool {
        self.ticks += ticks;
        if self.ticks < POLL_TICKS {
            return false;
        }
        self.ticks = 0;
        let now = stamp(&self.path);
        let settled = std::mem::replace(&mut self.last_polled, now) == now;
        settled && std::mem::replace(&mut self.reported, now) != now && now.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    #[test]
    fn a_save_is_reported_once_and_only_when_it_is_complete() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("look.toml");
        fs::write(&path, "old").unwrap();
        let mut watch = Watch::new(path.clone());
        let mut poll = || watch.was_saved(POLL_TICKS);
        assert!(!poll());
        fs::remove_file(&path).unwrap();
        assert!(!poll() && !poll());
        fs::write(&path, "").unwrap();
        assert!(!poll());
        fs::write(&path, "newer").unwrap();
        assert_eq!([poll(), poll(), poll()], [false, true, false]);
    }
}
