//! Handing the look on: as a GIF, a PNG, a preset file or a link; or all presets at once.

use brazier_core::TICKS_PER_SECOND;
use brazier_export::LoopJob;
use brazier_looks::{look_to_link, preset_to_toml};

use super::App;
use crate::host::Problem;
use crate::state::looks::export::{FileKind, NOT_IN_NAMES};
use crate::state::looks::library;
use crate::state::messages::Topic;
use crate::state::view::Dialog;

/// Large enough to look at, whatever the window's size.
const SCREENSHOT_SCALE: u32 = 4;
/// How much of a GIF is made in each of the window's frames, which go on meanwhile.
const STEPS_A_FRAME: u32 = 6;
const COLLECTION_NAME: &str = "brazier-presets";
const PASTE_IT: &str =
    "Copied the whole look. Send it to someone, who pastes it into any Brazier window or page";
/// Goes before a link that has no address to open.
const FOR_THE_RECEIVER: &str = "To see this fire, paste all of this into a Brazier window or page:";

impl App {
    pub fn ask_to_export(&mut self) {
        let usual = self.host.export_folder().map(|it| it.display().to_string());
        let form = &mut self.view.export;
        form.folder = usual.map(|usual| self.view.export_folder.clone().unwrap_or(usual));
        form.name = self.history.wanted.tuning.name().replace(NOT_IN_NAMES, "-");
        form.other_name = COLLECTION_NAME.to_owned();
        if form.kind == FileKind::AllPresets {
            form.kind = FileKind::Preset;
        }
        (form.problem, form.job) = (None, None);
        self.view.dialog = Some(Dialog::Export);
    }

    pub fn ask_to_take_along(&mut self) {
        self.ask_to_export();
        self.view.export.set_kind(FileKind::AllPresets);
    }

    /// Does what the export form asks for. Says whether that is finished: a GIF takes a while.
    pub fn start_export(&mut self) -> bool {
        let (form, look) = (&mut self.view.export, self.history.wanted.tuning.look());
        let contents = match form.kind {
            FileKind::Preset => Ok(preset_to_toml(&look).into_bytes()),
            FileKind::AllPresets => library::collect(&*self.host).map(String::into_bytes),
            FileKind::Png => self.preview.panel.png(form.scale),
            FileKind::Gif => {
                let (seed, ticks) = (self.preview.seed, form.seconds * TICKS_PER_SECOND);
                match LoopJob::with_size(&look, seed, self.preview.frame_size(), ticks, form.scale)
                {
                    Ok(job) => {
                        (form.job, form.problem) = (Some(job), None);
                        return false;
                    }
                    Err(error) => Err(error.into()),
                }
            }
        };
        self.deliver(contents)
    }

    /// Makes some more of the GIF, unless its dialog has been closed.
    pub fn continue_export(&mut self) {
        let is_open = matches!(self.view.dialog, Some(Dialog::Export));
        let Some(mut job) = self.view.export.job.take().filter(|_| is_open) else {
            return;
        };
        let contents = match (0..STEPS_A_FRAME).try_fold(false, |_, _| job.step()) {
            Ok(false) => return self.view.export.job = Some(job),
            Ok(true) => job.finish(),
            Err(error) => Err(error),
        };
        if self.deliver(contents.map_err(Problem::from)) {
            self.view.dialog = None;
        }
    }

    /// Writes the export form's file, and says whether that worked.
    fn deliver(&mut self, contents: Result<Vec<u8>, Problem>) -> bool {
        let form = &mut self.view.export;
        let place = contents.and_then(|contents| {
            let path = form.path()?;
            let name = path.display().to_string();
            match form.folder {
                Some(_) => self.host.write(&path, &contents).map(|()| name),
                None => self.host.export(&name, &contents),
            }
        });
        form.problem = place.as_ref().err().map(ToString::to_string);
        if let Ok(place) = &place {
            self.view.export_folder = form.folder.clone();
            let news = match form.kind {
                FileKind::Png => self.with_darkness(format!("Exported {place}")),
                _ => format!("Exported {place}"),
            };
            self.messages.tell(Topic::File, news);
        }
        place.is_ok()
    }

    pub fn copy_link(&mut self) {
        let (tuning, page) = (self.tuning(), self.host.page_address());
        let link = look_to_link(&tuning.look(), tuning.name(), page.as_deref().unwrap_or(""));
        let (text, news) = match page {
            Some(page) if page.starts_with("http") => {
                (link, "Copied a link that holds the whole look")
            }
            // The address of a page on this disk leads nowhere on another computer.
            Some(_) => (link, PASTE_IT),
            None => (format!("{FOR_THE_RECEIVER} {link}"), PASTE_IT),
        };
        self.view.to_copy = Some(text);
        self.messages.tell(Topic::File, news);
    }

    /// Hands the user a picture of what the panel shows, with no questions.
    pub fn screenshot(&mut self) {
        let png = self.preview.panel.png(SCREENSHOT_SCALE);
        match png.and_then(|png| self.host.export("brazier.png", &png)) {
            Ok(place) => {
                let news = self.with_darkness(format!("Saved {place}"));
                self.messages.tell(Topic::Window, news);
            }
            Err(problem) => self.messages.warn(Topic::Window, problem),
        }
    }
}
