//! The editor in a browser's tab: input in, pixels out.

use std::rc::Rc;
use std::time::Duration;

use brazier_editor::egui::{CursorIcon, OutputCommand, PlatformOutput};
use brazier_editor::{Area, Canvas, Editor, HostRequest, Launch, Pace};
use serde::{Deserialize, Serialize};

use crate::focus::{self, Focus};
use crate::host::BrowserHost;
use crate::input::Input;
use crate::page;
use crate::tasks::Urgency;

/// What has happened in the page since the last frame.
#[derive(Deserialize)]
struct FrameInput {
    #[serde(flatten)]
    screen: Screen,
    /// Whether the browser has cleared the canvas.
    cleared: bool,
    events: Vec<Input>,
}

#[derive(Clone, Copy, Deserialize)]
struct Screen {
    /// The canvas's width and height in pixels.
    size: [usize; 2],
    /// Pixels to a CSS pixel.
    density: f32,
}

/// What the page shows of a frame, besides its pixels.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FrameState {
    just_the_fire: bool,
    stays_awake: bool,
    title: String,
    cursor: &'static str,
    messages: Vec<String>,
    focus: Option<Focus>,
}

pub struct Tab {
    host: Rc<BrowserHost>,
    editor: Editor,
    canvas: Canvas,
    pace: Pace,
    /// Whether the script waits for a list of the controls.
    describes_controls: bool,
    /// One area's pixels, in the order of bytes that the browser wants.
    rgba: Vec<u8>,
}

impl Tab {
    pub fn open() -> Self {
        let (host, canvas) = (Rc::new(BrowserHost::default()), Canvas::new());
        // The page's text field lies over the editor's, and should look the same.
        let _ = page::exchange("useTypeface", (), damascene_fonts_inter::INTER_VARIABLE);
        Self {
            editor: Editor::new(host.clone(), Launch::new()),
            host,
            canvas,
            pace: Pace::new(Duration::ZERO),
            describes_controls: false,
            rgba: Vec::new(),
        }
    }

    pub fn draw(&mut self, now: Duration, at_once: bool) {
        // A screen may refresh faster than the fire does.
        let is_due = self.pace.time_left(now).is_zero();
        if !is_due && !at_once {
            return;
        }
        let input: FrameInput = page::ask("takeInput", ()).expect("the script's input");
        let screen = input.screen;
        for event in input.events {
            self.receive(event, screen, now);
        }
        if is_due {
            self.editor.tick(self.pace.take_ticks(now));
        }
        if at_once {
            // The focus can move a layout after its key, and the script acts on where it ends up.
            self.work_off_events(screen, now);
            self.lay_out(screen, now);
        }
        let output = self.work_off_events(screen, now);
        self.show_state(&output);
        let mut changed = self.canvas.paint();
        if input.cleared {
            changed = vec![Area::of_size(screen.size)];
        }
        for area in changed {
            self.present(area, screen.size[0]);
        }
    }

    pub fn serve_boards(&self, now: Duration) -> Urgency {
        self.host.tasks.serve(now)
    }

    pub fn store_draft(&mut self) {
        // The script has offered a download by then.
        let _ = self.editor.store_draft();
        let place = (self.editor.link(), self.editor.shows_just_the_fire());
        page::tell("notePlace", place);
    }

    pub fn describe_controls(&mut self) {
        self.describes_controls = true;
    }

    fn receive(&mut self, event: Input, screen: Screen, now: Duration) {
        match event {
            Input::Link(address) => {
                self.editor.open_link(&address);
                if brazier_looks::is_link(&address) {
                    let is_whole = brazier_looks::parse_link(&address).is_ok();
                    self.editor.show_just_the_fire(is_whole);
                }
            }
            Input::JustTheFire(on) => self.editor.show_just_the_fire(on),
            Input::StartPlaylist => self.editor.start_playlist(),
            Input::Return(link) => {
                // A look that was resumed is still known as a preset or a draft, so it stays.
                if link != self.editor.link() {
                    self.editor.open_link(&link);
                }
            }
            Input::Port { name } => self.editor.use_port(&name),
            Input::Problem(problem) => self.editor.warn(&problem),
            Input::File { name } => {
                let contents = page::exchange("takeFile", (), &[]).unwrap_or_default();
                self.editor.open_bytes(&name, &contents);
            }
            Input::Typed(typed) => {
                if let Some(event) = typed.replace_text(self.canvas.context()) {
                    self.canvas.push_event(event);
                    self.work_off_events(screen, now);
                    typed.select(self.canvas.context());
                }
            }
            other => {
                for event in other.into_events(self.canvas.context().zoom_factor()) {
                    self.canvas.push_event(event);
                }
            }
        }
    }

    /// Lays out until no input is left, since the canvas takes one click or key press a layout.
    fn work_off_events(&mut self, screen: Screen, now: Duration) -> PlatformOutput {
        loop {
            let output = self.lay_out(screen, now);
            if !self.canvas.has_events() {
                return output;
            }
        }
    }

    /// Lays out once, and has the page do what egui and the editor ask of their platform.
    fn lay_out(&mut self, screen: Screen, now: Duration) -> PlatformOutput {
        let context = self.canvas.context();
        let had_focus = focus::is_held(context);
        match had_focus || self.describes_controls {
            true => context.enable_accesskit(),
            false => context.disable_accesskit(),
        }
        let output = self.canvas.lay_out(screen.size, screen.density, now, |ui| {
            self.editor.show(ui);
            focus::offer_way_out(ui, had_focus);
        });
        for command in &output.commands {
            if let OutputCommand::CopyText(text) = command {
                page::tell("copy", (text,));
            }
        }
        while let Some(request) = self.editor.take_request() {
            match request {
                HostRequest::ToggleFullScreen => page::tell("toggleFullScreen", ()),
                HostRequest::OpenFile => page::tell("chooseFile", ()),
                HostRequest::ChoosePort => page::tell("choosePort", ()),
                _ => {}
            }
        }
        output
    }

    fn show_state(&mut self, output: &PlatformOutput) {
        let (context, tree) = (self.canvas.context(), output.accesskit_update.as_ref());
        let state = FrameState {
            just_the_fire: self.editor.shows_just_the_fire(),
            stays_awake: self.editor.keeps_screen_awake(),
            title: self.editor.title(),
            cursor: match output.cursor_icon {
                CursorIcon::PointingHand => "pointer",
                CursorIcon::Text => "text",
                CursorIcon::ResizeHorizontal => "ew-resize",
                CursorIcon::None => "none",
                _ => "default",
            },
            messages: self.editor.messages().collect(),
            focus: tree.and_then(|tree| Focus::find(context, tree)),
        };
        page::tell("showState", (state,));
        if let Some(tree) = tree.filter(|_| std::mem::take(&mut self.describes_controls)) {
            let zoom = f64::from(context.zoom_factor());
            let controls = tree.nodes.iter().filter_map(|(_, node)| {
                let (name, place) = (node.label().or(node.value())?, node.bounds()?);
                let edges = [place.x0, place.y0, place.x1, place.y1];
                Some((name, edges.map(|edge| edge * zoom)))
            });
            page::tell("noteControls", (controls.collect::<Vec<_>>(),));
        }
    }

    fn present(&mut self, area: Area, stride: usize) {
        let (left, width) = (area.left as usize, area.width() as usize);
        self.rgba.resize(4 * width * area.height() as usize, 0);
        if self.rgba.is_empty() {
            return;
        }
        let rows = self.canvas.pixels().chunks(stride).skip(area.top as usize);
        for (row, rgba) in rows.zip(self.rgba.chunks_mut(4 * width)) {
            for (pixel, rgba) in row[left..].iter().zip(rgba.as_chunks_mut().0) {
                *rgba = (pixel << 8 | 0xFF).to_be_bytes();
            }
        }
        // If this fails the browser has lost the canvas, and says when it is back.
        let _ = page::exchange("paint", (left, area.top, width), &self.rgba);
    }
}
