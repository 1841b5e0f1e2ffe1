//! Where each part of the window goes, at any size and either way up.
//!
//! The panel takes the largest whole scale that leaves the gallery some room, and the gallery
//! takes the rest. Where there is no such room, the gallery becomes a tab.

use egui::{Rect, Vec2, pos2, vec2};

use super::looks::gallery;
use crate::bezel::RIM;
use crate::theme;

/// In a narrower window the tabs lie under the panel, as on a phone.
const SIDE_BAR_FROM: f32 = 640.0;
/// In a lower window, help comes as a tooltip and not at the foot of the side bar.
const HELP_FROM: f32 = 580.0;
const HELP_HEIGHT: f32 = 88.0;
/// What the preview needs beside the glass: the module's rim, and the toolbar under it.
const SURROUND: Vec2 = vec2(2.0 * RIM + 8.0, 2.0 * RIM + 48.0);
/// The space around the module, where the window can spare it.
const AIR: f32 = 16.0;
/// The toolbar is wider than a small module, up to this.
const TOOLBAR_WIDTH: f32 = 470.0;
/// The narrowest preview that has room for the toolbar.
const NARROWEST_PREVIEW: f32 = 260.0;

/// All that decides the layout, but for the window itself.
#[derive(Clone, Copy)]
pub struct Contents {
    /// In its own pixels.
    pub panel: Vec2,
    /// In points.
    pub thumbnail: Vec2,
    pub pixels_per_point: f32,
    /// Whether the gallery is to have most of the room.
    pub all_looks: bool,
    /// Whether two panels show, which need the gallery's room.
    pub comparing: bool,
}

pub struct Layout {
    pub header: Rect,
    /// The module, its glow and the toolbar.
    pub preview: Rect,
    pub gallery: GalleryPlace,
    /// The tabs, their page and the help.
    pub side_bar: Rect,
    pub tabs: Rect,
    pub page: Rect,
    pub help: Option<Rect>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum GalleryPlace {
    Below(Rect),
    Beside(Rect),
    Tab,
    Hidden,
}

impl Layout {
    pub fn new(window: Rect, contents: Contents) -> Self {
        let is_roomy = window.width() >= 1100.0 && window.height() >= 700.0;
        let bar_height = if is_roomy { 56.0 } else { 48.0 };
        let has_side_bar = window.width() >= SIDE_BAR_FROM;
        let (main, side_bar) = if has_side_bar {
            let width = (window.width() * 0.294).clamp(320.0, 400.0);
            window.split_left_right_at_x((window.right() - width).round())
        } else {
            let room = vec2(window.width(), window.height() * 0.38);
            let height = bar_height + contents.preview_size(contents.scale_in(room)).y;
            window.split_top_bottom_at_y((window.top() + height).round())
        };
        let (header, main) = main.split_top_bottom_at_y(main.top() + bar_height);
        let (preview, gallery) = match () {
            () if !has_side_bar => (main, GalleryPlace::Tab),
            () if contents.comparing => (main, GalleryPlace::Hidden),
            () => contents.share(main),
        };
        let (tabs, body) = side_bar.split_top_bottom_at_y(side_bar.top() + bar_height);
        let has_help = has_side_bar && window.height() >= HELP_FROM;
        let (page, help) = body.split_top_bottom_at_y(body.bottom() - HELP_HEIGHT);
        Self {
            header,
            preview,
            gallery,
            side_bar,
            tabs,
            page: if has_help { page } else { body },
            help: has_help.then_some(help),
        }
    }

    /// Where the module may go.
    pub fn module_room(&self) -> Rect {
        let Rect { min, max } = self.preview;
        // Half a point to spare, so that rounding does not cost a whole step of scale.
        Rect::from_min_max(min + vec2(4.0, 2.0), max - vec2(4.0, 46.0)).expand(0.5)
    }

    /// The toolbar's place under a module.
    pub fn toolbar(&self, module: Rect) -> Rect {
        let widest = self.preview.width() - 2.0 * RIM;
        let width = module.width().max(TOOLBAR_WIDTH).min(widest).max(0.0);
        let drop = ((self.preview.bottom() - module.bottom()) / 2.0).min(40.0);
        let centre = pos2(module.center().x, module.bottom() + drop + 2.0);
        Rect::from_center_size(centre.round(), vec2(width, theme::ROW))
    }
}

impl Contents {
    /// The largest scale, in screen pixels, at which the preview fits in `room`.
    fn scale_in(self, room: Vec2) -> f32 {
        let scales = (room - SURROUND) * self.pixels_per_point / self.panel;
        let scale = scales.min_elem();
        // A large panel shrinks if it must, but not below a thumbnail.
        let least = self.thumbnail.x / self.panel.x;
        scale.floor().max(scale.clamp(least.min(1.0), 1.0))
    }

    /// The gallery lies along the panel's long side, unless a large panel gains by the other way.
    fn share(self, main: Rect) -> (Rect, GalleryPlace) {
        let (mut usual, mut other) = (self.gallery_below(main), self.gallery_beside(main));
        if self.panel.y > self.panel.x {
            std::mem::swap(&mut usual, &mut other);
        }
        let scale = |(preview, _): (Rect, GalleryPlace)| self.scale_in(preview.size());
        let may_gain = self.is_large() && !self.all_looks && other.1 != GalleryPlace::Tab;
        if may_gain && scale(other) > scale(usual) {
            other
        } else {
            usual
        }
    }

    fn is_large(self) -> bool {
        self.panel != self.thumbnail
    }

    fn preview_size(self, scale: f32) -> Vec2 {
        self.panel * scale / self.pixels_per_point + SURROUND
    }

    fn gallery_below(self, main: Rect) -> (Rect, GalleryPlace) {
        let one_row = gallery::height_of(1.0, self.thumbnail);
        // One step of scale is much to a large panel, so it leaves the gallery no more than a row.
        let least = if self.is_large() {
            one_row
        } else {
            one_row.max(main.height() * 0.27)
        };
        if main.height() - least < 2.0 * self.thumbnail.y + SURROUND.y {
            return (main, GalleryPlace::Tab);
        }
        let scale = self.scale_in(main.size() - vec2(AIR, least));
        let spare = |scale: f32| main.height() - self.preview_size(scale).y - 2.0 * AIR;
        let height = match spare(scale) {
            _ if self.all_looks => spare((scale * 0.4).round().max(1.0)) + AIR,
            spare if spare >= gallery::height_of(2.0, self.thumbnail) => spare,
            spare => spare.clamp(one_row, one_row + AIR),
        };
        let (preview, gallery) = main.split_top_bottom_at_y((main.bottom() - height).round());
        (preview, GalleryPlace::Below(gallery))
    }

    fn gallery_beside(self, main: Rect) -> (Rect, GalleryPlace) {
        let least = gallery::width_of(2.0, self.thumbnail);
        if main.width() - least < NARROWEST_PREVIEW {
            return (main, GalleryPlace::Tab);
        }
        let scale = self.scale_in(main.size() - vec2(least, 0.0));
        let wanted = (self.preview_size(scale).x + 6.0 * AIR).max(NARROWEST_PREVIEW);
        let columns = gallery::columns_in(main.width() - wanted, self.thumbnail).max(2.0);
        let width = gallery::width_of(columns, self.thumbnail);
        let (preview, gallery) = main.split_left_right_at_x((main.right() - width).round());
        (preview, GalleryPlace::Beside(gallery))
    }
}
