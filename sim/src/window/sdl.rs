//! An SDL window that shows a [`Canvas`], 60 times a second.

use std::env;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result, anyhow};
use brazier_core::{Effect, Engine, HEIGHT, Look, TICKS_PER_SECOND, WIDTH};
use brazier_editor::egui::{self, CursorIcon, OutputCommand, Vec2};
use brazier_editor::{Area, Canvas, Pace, panel};
use sdl2::event::{Event, WindowEvent};
use sdl2::mouse::{Cursor, SystemCursor};
use sdl2::pixels::PixelFormatEnum;
use sdl2::rect::Rect;
use sdl2::surface::Surface;
use sdl2::video::{FullscreenType, Window, WindowPos};
use sdl2::{EventPump, VideoSubsystem};

use super::{input, scale};
use crate::args::DEFAULT_SEED;

/// SDL falls back on these when there is no display; they open windows that nobody can see.
const BLIND_DRIVERS: [&str; 3] = ["offscreen", "dummy", "evdev"];

/// On Linux, SDL can reach a desktop only if one of these is set.
const DISPLAY_VARIABLES: [&str; 4] = [
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "XDG_RUNTIME_DIR",
    "SDL_VIDEODRIVER",
];

/// What happened since the last frame, apart from the input that egui gets.
#[derive(Default)]
pub struct FrameInput {
    /// Sixtieths of a second gone by: 1, or a few more after a late frame.
    pub ticks: u32,
    pub dropped_files: Vec<PathBuf>,
    /// The user closed the window, or the process was told to end.
    pub closed: bool,
}

/// An open window.
pub struct SdlWindow {
    video: VideoSubsystem,
    window: Window,
    events: EventPump,

    canvas: Canvas,
    pace: Pace,
    opened: Instant,
    /// Window units a point, on systems that leave scaling to the program.
    scale: f32,
    exposed: bool,
    /// The part of the screen that it must fit, until it has been fitted.
    bounds: Option<Rect>,
    /// While it has taken the screen: how it was before.
    before_taking: Option<FullscreenType>,
    /// SDL shows a cursor only for as long as it is kept.
    cursor: (CursorIcon, Option<Cursor>),
}

impl SdlWindow {
    /// Opens a resizable window, at its `last` size or else its usual one; sizes are in points.
    pub fn open(title: &str, usual: Vec2, last: Option<Vec2>, smallest: Vec2) -> Result<Self> {
        // Left to look for itself, libwayland prints a misleading error of its own first.
        if cfg!(target_os = "linux")
            && DISPLAY_VARIABLES
                .iter()
                .all(|name| env::var_os(name).is_none())
        {
            return Err(no_display("neither DISPLAY nor WAYLAND_DISPLAY is set"));
        }
        sdl2::hint::set("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0");
        sdl2::hint::set("SDL_VIDEO_ALLOW_SCREENSAVER", "1");
        sdl2::hint::set("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1");
        sdl2::hint::set("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2");
        let sdl = sdl2::init().map_err(sdl_error)?;
        let video = sdl.video().map_err(|cause| no_display(&cause))?;
        let driver = video.current_video_driver();
        if BLIND_DRIVERS.contains(&driver) {
            return Err(no_display("neither X11 nor Wayland answers"));
        }
        if driver == "x11" {
            // X11 takes pixels as they are; without this SDL sends them through OpenGL.
            sdl2::hint::set("SDL_FRAMEBUFFER_ACCELERATION", "0");
        }

        let bounds = video.display_usable_bounds(0).map_err(sdl_error)?;
        let screen = Vec2::new(bounds.width() as f32, bounds.height() as f32);
        let scale = scale::of_interface(&video, (screen / usual).min_elem())?;
        let size = (last.unwrap_or(usual).max(smallest) * scale)
            .round()
            .min(screen);
        let mut window = video
            .window(title, size.x as u32, size.y as u32)
            .position_centered()
            .resizable()
            .allow_highdpi()
            .build()
            .context("cannot open a window")?;
        let smallest = (smallest * scale).min(screen);
        window.set_minimum_size(smallest.x as u32, smallest.y as u32)?;
        set_icon(&mut window).map_err(sdl_error)?;
        video.text_input().start();

        Ok(Self {
            events: sdl.event_pump().map_err(sdl_error)?,
            video,
            window,
            canvas: Canvas::new(),
            pace: Pace::new(Duration::ZERO),
            opened: Instant::now(),
            scale,
            exposed: true,
            bounds: Some(bounds),
            before_taking: None,
            cursor: (CursorIcon::Default, None),
        })
    }

    /// Shrinks a window whose title bar or borders would be off the screen. X11 tells their size
    /// only some frames after it has opened.
    fn make_room_for_borders(&mut self) -> Result<()> {
        let (top, left, bottom, right) = self.window.border_size().unwrap_or_default();
        let is_due = top > 0 && self.chosen_size().is_some();
        let Some(bounds) = self.bounds.take_if(|_| is_due) else {
            return Ok(());
        };
        let less = |side: u32, borders: u16| side.saturating_sub(borders.into()).max(1);
        let room = (
            less(bounds.width(), left + right),
            less(bounds.height(), top + bottom),
        );
        let fit = |(width, height): (u32, u32)| (width.min(room.0), height.min(room.1));
        let (smallest, size) = (fit(self.window.minimum_size()), fit(self.window.size()));
        self.window.set_minimum_size(smallest.0, smallest.1)?;
        if size != self.window.size() {
            self.window.set_size(size.0, size.1)?;
            self.window.set_position(
                WindowPos::Positioned(bounds.x() + i32::from(left) + (room.0 - size.0) as i32 / 2),
                WindowPos::Positioned(bounds.y() + i32::from(top) + (room.1 - size.1) as i32 / 2),
            );
        }
        Ok(())
    }

    /// Sleeps until the next frame is due, then collects the input.
    pub fn wait(&mut self) -> FrameInput {
        std::thread::sleep(self.pace.time_left(self.opened.elapsed()));
        let mut frame = FrameInput {
            ticks: self.pace.take_ticks(self.opened.elapsed()),
            ..FrameInput::default()
        };
        let units_per_point = self.scale * self.canvas.context().zoom_factor();
        let mut events = Vec::new();
        for event in self.events.poll_iter() {
            match event {
                Event::Quit { .. } => frame.closed = true,
                Event::DropFile { filename, .. } => frame.dropped_files.push(filename.into()),
                Event::Window {
                    win_event: WindowEvent::Exposed | WindowEvent::SizeChanged(..),
                    ..
                } => self.exposed = true,
                other => input::translate(other, units_per_point, &self.video, &mut events),
            }
        }
        events
            .into_iter()
            .for_each(|event| self.canvas.push_event(event));
        frame
    }

    /// Lays out one frame and puts what changed on the screen.
    pub fn draw(&mut self, contents: impl FnMut(&mut egui::Ui)) -> Result<()> {
        self.make_room_for_borders()?;
        let surface = self.window.surface(&self.events).map_err(sdl_error)?;
        let (width, height) = surface.size();
        let density = self.scale * width as f32 / self.window.size().0.max(1) as f32;
        let size = [width as usize, height as usize];
        let output = self
            .canvas
            .lay_out(size, density, self.opened.elapsed(), contents);
        self.show_cursor(output.cursor_icon);
        for command in output.commands {
            if let OutputCommand::CopyText(text) = command {
                // Without a clipboard there is nothing better to do than not to copy.
                self.video.clipboard().set_clipboard_text(&text).ok();
            }
        }
        if self.window.is_minimized() {
            return Ok(());
        }
        self.present(size).map_err(sdl_error)
    }

    /// Its size in points, unless the screen decides that.
    pub fn chosen_size(&self) -> Option<Vec2> {
        let (width, height) = self.window.size();
        let is_full = self.window.fullscreen_state() != FullscreenType::Off;
        (!is_full && !self.window.is_maximized() && !self.window.is_minimized())
            .then(|| Vec2::new(width as f32, height as f32) / self.scale)
    }

    pub fn set_title(&mut self, title: &str) {
        if self.window.title() != title {
            // Fails only on a NUL character; the old title will do then.
            self.window.set_title(title).ok();
        }
    }

    pub fn toggle_full_screen(&mut self) -> Result<()> {
        let wanted = match self.window.fullscreen_state() {
            FullscreenType::Off => FullscreenType::Desktop,
            _ => FullscreenType::Off,
        };
        self.window.set_fullscreen(wanted).map_err(sdl_error)
    }

    pub fn keep_screen_awake(&self, on: bool) {
        match (on, self.video.is_screen_saver_enabled()) {
            (true, true) => self.video.disable_screen_saver(),
            (false, false) => self.video.enable_screen_saver(),
            _ => {}
        }
    }

    /// Fills the screen, or goes back to how things were.
    pub fn take_the_screen(&mut self, on: bool) -> Result<()> {
        let state = match (on, self.before_taking) {
            (true, None) => {
                self.before_taking = Some(self.window.fullscreen_state());
                FullscreenType::Desktop
            }
            (false, Some(before)) => {
                self.before_taking = None;
                before
            }
            _ => return Ok(()),
        };
        self.window.set_fullscreen(state).map_err(sdl_error)
    }

    fn present(&mut self, size: [usize; 2]) -> Result<(), String> {
        let mut target = self.window.surface(&self.events)?;
        let (width, height) = (size[0] as u32, size[1] as u32);
        let is_ours = (target.size(), target.pitch(), target.pixel_format_enum())
            == ((width, height), 4 * width, PixelFormatEnum::RGB888);
        let bytes = target.without_lock_mut().filter(|_| is_ours);
        let own = bytes.and_then(|bytes| bytemuck::try_cast_slice_mut(bytes).ok());
        let rect = |a: Area| Rect::new(a.left, a.top, a.width() as u32, a.height() as u32);
        let exposed = std::mem::take(&mut self.exposed);
        let mut rects = Vec::new();
        if let Some(pixels) = own {
            rects.extend(
                self.canvas
                    .paint_into(pixels, exposed)
                    .into_iter()
                    .map(rect),
            );
        } else {
            // A screen with other pixels than ours, which SDL converts.
            rects.extend(self.canvas.paint().into_iter().map(rect));
            if exposed {
                rects = vec![rect(Area::of_size(size))];
            }
            let bytes = bytemuck::cast_slice_mut(self.canvas.pixels_mut());
            let source =
                Surface::from_data(bytes, width, height, width * 4, PixelFormatEnum::RGB888)?;
            for &rect in &rects {
                source.blit(rect, &mut target, rect)?;
            }
        }
        if rects.is_empty() {
            return Ok(());
        }
        // This fails when the window was resized meanwhile; the next frame then shows it all.
        self.exposed = target.update_window_rects(&rects).is_err();
        Ok(())
    }

    fn show_cursor(&mut self, icon: CursorIcon) {
        if icon == self.cursor.0 {
            return;
        }
        let mouse = self.video.sdl().mouse();
        mouse.show_cursor(icon != CursorIcon::None);
        let cursor = Cursor::from_system(match icon {
            CursorIcon::PointingHand => SystemCursor::Hand,
            CursorIcon::Text => SystemCursor::IBeam,
            CursorIcon::ResizeHorizontal => SystemCursor::SizeWE,
            _ => SystemCursor::Arrow,
        });
        self.cursor = (icon, cursor.inspect(Cursor::set).ok());
    }
}

/// The middle of the candle effect.
fn set_icon(window: &mut Window) -> Result<(), String> {
    let Some(candle) = Effect::from_name("candle") else {
        return Ok(());
    };
    let mut engine = Box::new(Engine::new());
    engine.restart(&Look::new(candle), DEFAULT_SEED);
    (0..TICKS_PER_SECOND).for_each(|_| engine.advance());
    let mut frame = panel::direct(|y, row| engine.draw_row(y, row));
    let bytes = bytemuck::cast_slice_mut(&mut frame[..]);
    let (side, pitch) = (HEIGHT as u32, 2 * WIDTH as u32);
    let whole = Surface::from_data(bytes, WIDTH as u32, side, pitch, PixelFormatEnum::RGB565)?;
    let mut icon = Surface::new(side, side, PixelFormatEnum::RGB888)?;
    let middle = Rect::from_center(whole.rect().center(), side, side);
    whole.blit(middle, &mut icon, None)?;
    window.set_icon(icon);
    Ok(())
}

fn no_display(cause: &str) -> anyhow::Error {
    anyhow!(
        "there is no display to open a window on ({cause}).\n\
         `brazier render` needs none: try `brazier render --frames 120 -o fire.gif`"
    )
}

fn sdl_error(message: String) -> anyhow::Error {
    anyhow!("SDL: {message}")
}
