//! From egui's events to pixels.
//!
//! Painting is done on the CPU, and only where something changed. That looks the same on every
//! machine, and loads no OpenGL driver, which alone can outweigh the rest of the program.

mod contours;
mod raster;
mod repaint;
mod smooth;

use std::fmt;
use std::time::Duration;

use egui::epaint::ClippedShape;
use egui::{Context, PlatformOutput, Pos2, RawInput, Rect, Ui, Vec2};

pub use self::raster::Area;
use self::repaint::Repainter;
pub(crate) use self::smooth::SmoothImage;
use crate::theme;

/// A window's pixels, and the egui context that fills them. The crate's page has an example.
pub struct Canvas {
    context: Context,
    events: Vec<egui::Event>,
    /// Whether the last frame ended a click.
    follows_click: bool,
    size: [usize; 2],
    pixels_per_point: f32,
    /// The frame that is laid out, until it is painted.
    pub(crate) shapes: Option<Vec<ClippedShape>>,
    repainter: Repainter,
    /// Empty while the host has the pixels.
    pixels: Vec<u32>,
}

impl Canvas {
    /// An empty canvas, in Brazier's colours and type.
    pub fn new() -> Self {
        let context = Context::default();
        theme::apply(&context);
        Self {
            context,
            events: Vec::new(),
            follows_click: false,
            size: [0, 0],
            pixels_per_point: 1.0,
            shapes: None,
            repainter: Repainter::default(),
            pixels: Vec::new(),
        }
    }

    /// The egui context. Divide a pointer's position by its `zoom_factor` to get points.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Queues input. Each frame takes one click or key press, so that none overtakes another.
    pub fn push_event(&mut self, event: egui::Event) {
        if let egui::Event::Touch { .. } = event {
            // egui takes a finger that rests for a right click, and ends its drag.
            self.context
                .options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
        }
        self.events.push(event);
    }

    /// Whether input is still waiting for a frame.
    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// Runs `contents` for a window of `size` pixels, with `density` pixels to a point before
    /// the user's own zoom. Gives what egui wants of the platform: a cursor, text to copy.
    pub fn lay_out(
        &mut self,
        size: [usize; 2],
        density: f32,
        now: Duration,
        contents: impl FnMut(&mut Ui),
    ) -> PlatformOutput {
        let pixels = Vec2::from(size.map(|extent| extent as f32));
        let points = pixels / (density * self.context.zoom_factor());
        let events = take_for_frame(&mut self.events, self.follows_click);
        self.follows_click = events
            .iter()
            .any(|event| matches!(event, egui::Event::PointerButton { pressed: false, .. }));
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, points)),
            time: Some(now.as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(density);

        let mut output = self.context.run_ui(input, contents);
        self.repainter.update_glyphs(&mut output.textures_delta);
        (self.size, self.pixels_per_point) = (size, output.pixels_per_point);
        self.shapes = Some(output.shapes);
        output.platform_output
    }

    /// Paints the frame that was last laid out, and gives the areas that changed. A hidden window
    /// may leave this out.
    pub fn paint(&mut self) -> Vec<Area> {
        let mut pixels = std::mem::take(&mut self.pixels);
        let (count, is_new) = (self.size[0] * self.size[1], pixels.is_empty());
        if self.shapes.is_some() && pixels.len() != count {
            pixels = vec![0; count];
        }
        let changed = self.paint_into(&mut pixels, is_new);
        self.pixels = pixels;
        changed
    }

    /// The same, straight into the host's own 0x00RRGGBB pixels, which saves keeping and copying
    /// them all. They must hold the last frame, unless they are `cleared`. Too few are left alone.
    pub fn paint_into(&mut self, pixels: &mut [u32], cleared: bool) -> Vec<Area> {
        self.pixels = Vec::new();
        if cleared {
            self.repainter.forget();
        }
        let fits = pixels.len() >= self.size[0] * self.size[1];
        match self.shapes.take().filter(|_| fits) {
            Some(shapes) => {
                (self.repainter).paint(pixels, self.size, self.pixels_per_point, shapes)
            }
            None => Vec::new(),
        }
    }

    /// The painted pixels as 0x00RRGGBB, row by row.
    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// The same, for a library that only borrows pixels mutably.
    pub fn pixels_mut(&mut self) -> &mut [u32] {
        &mut self.pixels
    }
}

impl Default for Canvas {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas")
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}

/// Takes the waiting events up to the next key press or change of a button, or else that one.
/// egui sees a frame's events all at once: on a busy machine a key could overtake the click before
/// it, and a quick drag be lost. The frame that `follows_click` takes neither, since it is the first
/// to lay out what the click opened.
fn take_for_frame(waiting: &mut Vec<egui::Event>, follows_click: bool) -> Vec<egui::Event> {
    use egui::Event::{Key, PointerButton, PointerMoved, Text};
    let is_decisive =
        |event: &egui::Event| matches!(event, Key { pressed: true, .. } | PointerButton { .. });
    let end = match waiting.iter().position(is_decisive) {
        None => waiting.len(),
        Some(first)
            if follows_click
                || waiting[..first]
                    .iter()
                    .any(|event| matches!(event, PointerMoved(_))) =>
        {
            first
        }
        Some(first) => {
            let its_text = waiting[first + 1..]
                .iter()
                .take_while(|event| matches!(event, Text(_)));
            first + 1 + its_text.count()
        }
    };
    waiting.drain(..end).collect()
}
