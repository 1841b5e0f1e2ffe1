//! Undo and redo, with the files that they bring back or delete again.

use std::path::{Path, PathBuf};

use super::App;
use crate::host::{Host, Problem};
use crate::state::messages::Topic;
use crate::words::stem;

impl App {
    pub fn undo(&mut self) {
        let files = self.history.undo().filter(|files| !files.is_empty());
        if let Some(files) = files {
            let outcome = files.iter_mut().try_for_each(|(path, contents)| {
                *path = free_place(&*self.host, path, contents);
                self.host.write(path, contents)
            });
            let paths: Vec<_> = files.iter().map(|(path, _)| path.clone()).collect();
            let news = outcome.map(|()| format!("Brought back {}", self.describe(&paths)));
            paths.iter().for_each(|path| self.overlook_write(path));
            self.report_files(news);
        }
    }

    pub fn redo(&mut self) {
        let files = self.history.redo().filter(|files| !files.is_empty());
        if let Some(files) = files {
            // One that has been written since is no longer what was deleted.
            let host = &*self.host;
            let mut unchanged = files
                .iter()
                .filter(|(path, contents)| holds(host, path, contents));
            let outcome = unchanged.try_for_each(|(path, _)| host.remove(path));
            let paths: Vec<_> = files.iter().map(|(path, _)| path.clone()).collect();
            let news = outcome.map(|()| format!("Deleted {}", self.describe(&paths)));
            self.report_files(news);
        }
    }

    pub(super) fn report_files(&mut self, news: Result<String, Problem>) {
        match news {
            Ok(news) => self.messages.tell(Topic::File, news),
            Err(problem) => self.messages.warn(Topic::File, problem),
        }
        self.refresh_gallery();
    }
}

fn holds(host: &dyn Host, path: &Path, contents: &[u8]) -> bool {
    host.read(path).is_ok_and(|held| held == contents)
}

/// `path`, or a numbered one beside it if another file has taken its name meanwhile.
fn free_place(host: &dyn Host, path: &Path, contents: &[u8]) -> PathBuf {
    let numbered = (2..).map(|number| path.with_file_name(format!("{}-{number}.toml", stem(path))));
    let is_free = |path: &PathBuf| host.version(path).is_none() || holds(host, path, contents);
    let mut places = [path.to_owned()].into_iter().chain(numbered);
    places.find(is_free).unwrap_or_default()
}
