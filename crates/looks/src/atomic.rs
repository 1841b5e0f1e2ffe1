//! Writing a file so that a crash or a full disk leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// A file that takes the place of its target only on [`commit`](Self::commit).
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    target: PathBuf,
    /// `None` when the target is a pipe or a device, which can only be written in place.
    draft: Option<TempPath>,
}

impl AtomicFile {
    /// Starts a draft beside `path`. Dropping it removes the draft.
    pub fn create(path: &Path) -> Result<Self> {
        Self::start(path).map_err(|error| Error::io(path, "write it", &error))
    }

    fn start(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            let file = File::options().write(true).open(path)?;
            return Ok(Self {
                file,
                target: path.to_owned(),
                draft: None,
            });
        }
        // Write through a symbolic link, as a dotfiles folder needs, and not over it.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        let (file, draft) = tempfile::Builder::new()
            .prefix("brazier-")
            .suffix(".part")
            // Not tempfile's own way to create it, which would make the file private.
            .make_in(folder, |draft| File::create_new(draft))?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            file,
            target,
            draft: Some(draft),
        })
    }

    /// Puts what was written in the target's place.
    pub fn commit(self) -> Result<()> {
        let Self {
            file,
            target,
            draft,
        } = self;
        let Some(draft) = draft else { return Ok(()) };
        drop(file);
        draft
            .persist(&target)
            .map_err(|failure| Error::io(&target, "write it", &failure.error))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Replaces the file at `path` with `contents` in one step, which even a power cut cannot split.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(contents)
        .and_then(|()| {
            if file.draft.is_some() {
                file.file.sync_all()
            } else {
                Ok(())
            }
        })
        .map_err(|error| Error::io(path, "write it", &error))?;
    file.commit()
}
