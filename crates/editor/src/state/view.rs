//! What is open, selected or half typed, apart from the board's own dialogs.

use std::path::PathBuf;

use brazier_core::Look;

use super::looks::export::ExportForm;
use super::looks::text_field::TextField;
use super::looks::tuning::Tuning;
use super::thumbnail::Thumbnail;
use crate::host::HostRequest;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    /// The gallery, in a window that has no other room for it.
    Looks,
    #[default]
    Fire,
    Colour,
    Text,
    Evening,
    Panel,
    Board,
}

const TABS: [(Tab, &str); 7] = [
    (Tab::Looks, "Looks"),
    (Tab::Fire, "Fire"),
    (Tab::Colour, "Colour"),
    (Tab::Text, "Text"),
    (Tab::Evening, "Evening"),
    (Tab::Panel, "Panel"),
    (Tab::Board, "Board"),
];

pub enum Dialog {
    /// The look as it was when the user asked, since a playlist may move on meanwhile.
    Save(Box<Tuning>, NameForm),
    Rename(PathBuf, NameForm),
    /// One preset, or any number of drafts.
    Delete(Vec<PathBuf>),
    Export,
    /// A link's name and look, which a board would show as soon as it was opened.
    OpenLink(String, Box<Look>, Box<Thumbnail>),
    Keys,
}

/// A preset's name as it is being typed.
pub struct NameForm {
    pub name: String,
    /// Why the last try failed.
    pub problem: Option<String>,
}

impl NameForm {
    pub fn new(name: String) -> Self {
        Self {
            name,
            problem: None,
        }
    }
}

#[derive(Default)]
pub struct ViewState {
    pub tab: Tab,
    /// The tab of the frame before, by which a tab knows that it has just opened.
    pub last_tab: Tab,
    pub dialog: Option<Dialog>,
    /// Whether the fire has the whole window to itself.
    pub just_the_fire: bool,
    /// Whether the gallery has most of the window.
    pub all_looks: bool,
    gallery_is_tab: bool,
    /// Whether the gallery shows the drafts in place of the presets.
    pub shows_drafts: bool,
    /// The size that the user has given the window, in points.
    pub size: Option<[u16; 2]>,
    /// How large the user likes the controls, if they have said.
    pub zoom: Option<f32>,
    /// Where the last export went.
    pub export_folder: Option<String>,
    /// Whether the Fire tab's fold is open, if the user has said.
    pub more_controls: Option<bool>,
    pub pointer_down: bool,
    pub requests: Vec<HostRequest>,
    /// The gradient's selected stop.
    pub stop: Option<usize>,
    /// The gallery's tile that was last scrolled into view, and the gallery's size then.
    pub revealed: Option<(usize, egui::Vec2)>,
    pub text_field: TextField,
    pub export: ExportForm,
    /// What was done to an imported palette, and the look that came of it.
    pub palette_note: Option<(String, Look)>,
    /// Text on its way to the clipboard.
    pub to_copy: Option<String>,
}

impl ViewState {
    pub fn tabs(&self) -> &'static [(Tab, &'static str)] {
        &TABS[usize::from(!self.gallery_is_tab)..]
    }

    pub fn next_tab(&mut self, forwards: bool) {
        let tabs = self.tabs();
        let now = tabs.iter().position(|&(tab, _)| tab == self.tab);
        let step = if forwards { 1 } else { tabs.len() - 1 };
        self.tab = tabs[now.map_or(0, |now| (now + step) % tabs.len())].0;
    }

    pub fn set_gallery_is_tab(&mut self, is_tab: bool) {
        self.gallery_is_tab = is_tab;
        if self.tab == Tab::Looks && !is_tab {
            self.tab = Tab::default();
        }
    }

    pub fn toggle_all_looks(&mut self) {
        match self.gallery_is_tab {
            true => self.tab = Tab::Looks,
            false => self.all_looks ^= true,
        }
    }
}
