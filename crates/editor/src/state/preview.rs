//! The fire, and the emulated module that it is seen through.

use std::sync::Arc;

use brazier_core::{Ambience, Engine, FrameSize, Look, Stir, draw_test_card_line};
use brazier_device::{Leds, backlight_light};
use brazier_protocol::{DriverSettings, Setup};
use brazier_st7735::{Glass, Picture};

use super::looks::tuning::Transition;
use super::panel_options::PanelOptions;
use super::reference;
use super::thumbnail::WARM_UP_TICKS;
use crate::host::Problem;
use crate::paint::SmoothImage;
use crate::panel::EmulatedPanel;
use crate::picture::PanelImage;

/// The effect that is made of simplex noise, and so has a floating-point twin.
pub const COMPARED_EFFECT: &str = "flame";

/// An emulated module and its latest picture, as a person in front of it sees it.
pub struct PreviewPanel {
    emulated: EmulatedPanel,
    started_with: (Glass, DriverSettings, Setup),
    pub pixels: Vec<u16>,
    pub image: Arc<PanelImage>,
}

impl PreviewPanel {
    pub fn new(options: &PanelOptions) -> Self {
        let pixels = vec![0; options.frame_size().pixels()];
        Self {
            emulated: EmulatedPanel::with_setup(options.glass, options.driver, options.setup),
            started_with: (options.glass, options.driver, options.setup),
            image: Arc::new(PanelImage::new(&pixels, options.frame_size())),
            pixels,
        }
    }

    /// The latest picture as a PNG file.
    pub fn png(&self, scale: u32) -> Result<Vec<u8>, Problem> {
        let size = self.image.size();
        let size = brazier_export::Options::new(size.x as usize, size.y as usize);
        Ok(brazier_export::png_bytes(&self.pixels, size.scale(scale))?)
    }

    pub fn show(&mut self, options: &PanelOptions, draw_line: impl FnMut(usize, &mut [u32])) {
        if self.started_with != (options.glass, options.driver, options.setup) {
            // Start as from power-on, so that a wrong offset shows noise and not an old frame.
            *self = Self::new(options);
        }
        let size = options.frame_size();
        let picture = match options.test_card {
            true => (self.emulated).show_lines(|y, line| draw_test_card_line(size, y, line)),
            false => self.emulated.show_lines(draw_line),
        };
        let mut picture = picture.turned(options.quarter_turns());
        if !options.test_card {
            picture = picture.lit(backlight_light(&options.setup));
        }
        self.take(&picture, options);
    }

    fn show_fire(&mut self, options: &PanelOptions, engine: &Engine) {
        let mut lines = engine.lines();
        self.show(options, |y, line| lines.draw(y, line));
    }

    fn show_frame(&mut self, options: &PanelOptions, pixels: &[u16]) {
        let width = options.frame_size().width();
        self.show(options, |y, line| {
            for (word, pair) in line.iter_mut().zip(pixels[y * width..][..width].chunks(2)) {
                let on_the_wire =
                    |at: usize| pair.get(at).map_or(0, |it| u32::from(it.swap_bytes()));
                *word = on_the_wire(0) | on_the_wire(1) << 16;
            }
        });
    }

    fn take(&mut self, picture: &Picture, options: &PanelOptions) {
        let image = PanelImage::new(picture.as_slice(), options.frame_size());
        self.image = Arc::new(image.with_grid(options.grid));
        picture.as_slice().clone_into(&mut self.pixels);
    }
}

/// What a board shows, which takes the place of the window's own fire.
enum Relayed {
    /// A frame as a real board draws it, to go through the emulated panel.
    Frame(Vec<u16>),
    /// The virtual board's own glass.
    Glass(Picture),
}

pub struct Preview {
    pub options: PanelOptions,
    pub panel: PreviewPanel,
    /// The colour of each LED, from left to right.
    pub leds: Vec<[u8; 3]>,
    pub paused: bool,
    /// Frames since the fire was lit.
    pub tick: u32,
    pub seed: u32,
    engine: Box<Engine>,
    /// As the engine has it.
    ambience: Ambience,
    /// Whether the evening has changed under a paused picture.
    is_unsettled: bool,
    evening_has_changed: bool,
    /// The same fire on floating-point noise.
    twin: Option<(Box<Engine>, PreviewPanel)>,
    relayed: Option<Relayed>,
    /// While the fire fills a screen: the frame of that shape, and its latest picture. A board's
    /// frames have the panel's shape, so this is always the window's own fire.
    screen: Option<(FrameSize, Arc<SmoothImage>)>,
    steps_wanted: u32,
    /// What `panel` was drawn with, unless the fire has moved since.
    drawn: Option<PanelOptions>,
}

impl Preview {
    pub fn new(options: PanelOptions, look: &Look, seed: u32) -> Self {
        let mut preview = Self {
            panel: PreviewPanel::new(&options),
            options,
            leds: Vec::new(),
            paused: false,
            tick: 0,
            seed,
            engine: Box::new(Engine::new()),
            ambience: Ambience::NEUTRAL,
            is_unsettled: false,
            evening_has_changed: false,
            twin: None,
            relayed: None,
            screen: None,
            steps_wanted: 0,
            drawn: None,
        };
        preview.engine.set_frame_size(options.frame_size());
        preview.restart(look);
        preview
    }

    pub fn frame_size(&self) -> FrameSize {
        self.options.frame_size()
    }

    /// Gives the window's own fire the shape of a screen, or the panel's again.
    pub fn fill_screen(&mut self, size: Option<FrameSize>) {
        if size == self.screen_size() {
            return;
        }
        self.compare(false);
        self.follow_settings_for(size.is_some());
        let frame = size.unwrap_or(self.frame_size());
        if self.engine.frame_size() != frame {
            self.engine.set_frame_size(frame);
            self.tick = 0;
            self.grow();
        }
        let image = |size| Arc::new(SmoothImage::new(frame_of(&self.engine), size));
        self.screen = size.map(|size| (size, image(size)));
        if size.is_none() {
            self.panel.show_fire(&self.options, &self.engine);
        }
    }

    pub fn screen_size(&self) -> Option<FrameSize> {
        self.screen.as_ref().map(|(size, _)| *size)
    }

    pub fn screen_image(&self) -> Option<&Arc<SmoothImage>> {
        self.screen.as_ref().map(|(_, image)| image)
    }

    pub fn pause_on_grown_fire(&mut self) {
        self.paused = true;
        self.relight_grown(&self.engine.look().clone());
    }

    fn relight_grown(&mut self, look: &Look) {
        self.engine.restart(look, self.seed);
        self.tick = 0;
        self.grow();
        self.compare(self.twin.is_some());
    }

    /// Passes over the time in which a new fire is small. The evening stays where it is.
    fn grow(&mut self) {
        self.engine.settle();
        (self.tick, self.drawn) = (self.tick.wrapping_add(WARM_UP_TICKS), None);
    }

    /// Lights the fire afresh from the seed.
    pub fn restart(&mut self, look: &Look) {
        self.follow_settings();
        self.engine.restart(look, self.seed);
        self.engine.advance();
        (self.tick, self.drawn, self.relayed) = (0, None, None);
        self.compare(self.twin.is_some());
    }

    /// Hands the engine the settings that hold for every look.
    fn follow_settings(&mut self) {
        self.follow_settings_for(self.screen.is_some());
    }

    fn follow_settings_for(&mut self, fills_screen: bool) {
        let mut ambience = self.options.setup.ambience();
        if fills_screen {
            // There is no backlight to do the dimming.
            ambience.dimmer = self.options.setup.dimmer();
        }
        let before = std::mem::replace(&mut self.ambience, ambience);
        let timing = |it: Ambience| (it.power, it.burn_time, it.rest_time);
        if timing(before) != timing(ambience) {
            self.change_evening(|engine| engine.set_ambience(ambience));
        } else if before != ambience {
            self.engines().for_each(|it| it.set_ambience(ambience));
            // A paused picture only changes its colours, which takes a tick.
            self.steps_wanted = 1;
        }
    }

    fn engines(&mut self) -> impl Iterator<Item = &mut Engine> {
        let twin = self.twin.as_mut().map(|(engine, _)| &mut **engine);
        twin.into_iter().chain([&mut *self.engine])
    }

    fn change_evening(&mut self, change: impl Fn(&mut Engine)) {
        self.engines().for_each(change);
        (self.is_unsettled, self.evening_has_changed) = (self.paused, true);
    }

    /// Whether the evening has been moved, or its settings changed, since this was last asked.
    pub fn take_evening_change(&mut self) -> bool {
        std::mem::take(&mut self.evening_has_changed)
    }

    /// The ticks since the fire was lit, if it burns down.
    pub fn evening(&self) -> u32 {
        self.engine.evening()
    }

    pub fn set_evening(&mut self, ticks: u32) {
        self.follow_settings();
        self.change_evening(|engine| engine.set_evening(ticks));
    }

    pub fn put_log_on(&mut self) {
        self.follow_settings();
        self.change_evening(Engine::put_log_on);
    }

    pub fn is_dark(&self) -> bool {
        self.engine.is_dark()
    }

    /// Shows the levels of a board's LEDs, beside the frame that was relayed with them.
    pub fn relay_leds(&mut self, levels: &[[u8; 3]]) {
        if self.relayed.is_some() && !self.paused {
            self.show_leds(levels);
        }
    }

    fn show_leds(&mut self, levels: &[[u8; 3]]) {
        self.leds = levels.iter().copied().map(Leds::seen).collect();
        (self.leds).resize(self.options.setup.led_count().into(), [0; 3]);
    }

    pub fn compare(&mut self, on: bool) {
        self.twin = on.then(|| (self.engine.clone(), PreviewPanel::new(&self.options)));
        if let Some((engine, panel)) = &mut self.twin {
            panel.show_fire(&self.options, engine);
        }
        (self.drawn, self.relayed) = (None, None);
    }

    /// The floating-point flame, while it shows.
    pub fn reference(&self) -> Option<&PreviewPanel> {
        self.twin.as_ref().map(|(_, panel)| panel)
    }

    /// Shows a frame of the board's. Our own engine keeps running, in case the board goes away.
    pub fn relay_frame(&mut self, frame: brazier_link::Frame, size: FrameSize) {
        // Just after a turn or another panel, frames of the old size are still on their way.
        if size == self.frame_size() {
            self.relay(Relayed::Frame(frame.pixels(size)));
        }
    }

    pub fn relay_glass(&mut self, picture: Picture) {
        // Another panel takes a moment to reach the virtual board.
        if FrameSize::new(picture.width(), picture.height()) == Some(self.frame_size()) {
            self.relay(Relayed::Glass(picture));
        }
    }

    fn relay(&mut self, relayed: Relayed) {
        if !self.paused && self.twin.is_none() && self.screen.is_none() {
            (self.relayed, self.drawn) = (Some(relayed), None);
        }
    }

    #[cfg(test)]
    pub fn is_relaying(&self) -> bool {
        self.relayed.is_some()
    }

    pub fn stir(&mut self, stir: Stir) {
        self.engine.stir(stir);
    }

    pub fn end_relay(&mut self) {
        self.relayed = None;
    }

    pub fn set_look(&mut self, look: &Look, transition: Transition) {
        self.twin.take_if(|_| look.effect.name() != COMPARED_EFFECT);
        let mut recoloured = *self.engine.look();
        recoloured.palette = look.palette;
        match transition {
            Transition::Fade if !self.paused => self.engines().for_each(|it| it.fade_to(look)),
            // One tick would still show the flames of the look before.
            Transition::Fade if recoloured != *look => return self.relight_grown(look),
            _ => self.engines().for_each(|it| it.set_look(look)),
        }
        // A change shows from the next tick on, so a paused fire takes one.
        self.steps_wanted = 1;
    }

    /// Pauses, and moves on by one frame.
    pub fn step(&mut self) {
        self.paused = true;
        self.steps_wanted += 1;
    }

    /// Lets `ticks` pass, and draws the result. Says whether the panel's picture is a new one.
    pub fn advance(&mut self, ticks: u32) -> bool {
        if self.screen.is_none() && self.engine.frame_size() != self.frame_size() {
            // Another size relights the fire, here as on a board.
            self.engine.set_frame_size(self.frame_size());
            self.engine.advance();
            self.tick = 0;
            self.compare(self.twin.is_some());
        }
        self.follow_settings();
        if std::mem::take(&mut self.is_unsettled) {
            // Power takes longer than the settling to die or catch, unless it is a jump.
            self.engine.set_evening(self.engine.evening());
            self.engine.settle();
            self.compare(self.twin.is_some());
        }
        let steps = std::mem::take(&mut self.steps_wanted);
        for _ in 0..if self.paused { steps } else { ticks } {
            self.engine.advance();
            if let Some((engine, _)) = &mut self.twin {
                engine.advance_with(reference::simplex);
            }
            self.tick = self.tick.wrapping_add(1);
            if self.paused || self.relayed.is_none() {
                (self.relayed, self.drawn) = (None, None);
            }
        }
        if self.drawn.replace(self.options) == Some(self.options) {
            return false;
        }
        if let Some((size, image)) = &mut self.screen {
            image.update(frame_of(&self.engine), *size);
            return false;
        }
        match &self.relayed {
            Some(Relayed::Glass(picture)) => self.panel.take(picture, &self.options),
            Some(Relayed::Frame(pixels)) => self.panel.show_frame(&self.options, pixels),
            None => {
                self.panel.show_fire(&self.options, &self.engine);
                self.show_leds(Leds::of(&self.engine, &self.options.setup).levels());
            }
        }
        if let Some((engine, panel)) = &mut self.twin {
            panel.show_fire(&self.options, engine);
        }
        true
    }
}

fn frame_of(engine: &Engine) -> Vec<u16> {
    let mut pixels = vec![0; engine.frame_size().pixels()];
    engine.draw_frame(&mut pixels);
    pixels
}
