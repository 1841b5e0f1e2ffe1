//! A small live picture of a look.

use std::sync::Arc;

use brazier_core::{Engine, FrameSize, Look, TICKS_PER_SECOND};

use crate::launch::DEFAULT_SEED;
use crate::picture::{PanelImage, thumbnail_of};

/// A thumbnail's fire has burnt this long when it first shows.
pub const WARM_UP_TICKS: u32 = 3 * TICKS_PER_SECOND / 2;
/// Thumbnails burn at full speed, but are drawn only this often.
const TICKS_PER_PICTURE: usize = 3;

/// Its fire is lit when its picture is first asked for, and burns only while that goes on.
#[derive(Default)]
pub struct Thumbnail {
    size: FrameSize,
    fire: Option<(Look, Box<Engine>, Arc<PanelImage>)>,
    /// Whether its picture was asked for since the last tick.
    in_view: bool,
    frames: usize,
}

impl Thumbnail {
    pub fn picture(&mut self, look: &Look) -> &Arc<PanelImage> {
        self.in_view = true;
        self.fire.take_if(|(lit, ..)| lit.effect != look.effect);
        if let Some((lit, engine, picture)) = self.fire.as_mut().filter(|(lit, ..)| lit != look) {
            // Lighting every thumbnail afresh at each letter typed would be too slow.
            engine.set_look(look);
            engine.advance();
            (*lit, *picture) = (*look, draw(engine));
        }
        let (.., picture) = self.fire.get_or_insert_with(|| {
            let mut engine = Box::new(Engine::new());
            engine.set_frame_size(self.size);
            engine.restart(look, DEFAULT_SEED);
            (0..WARM_UP_TICKS).for_each(|_| engine.advance());
            let picture = draw(&engine);
            (*look, engine, picture)
        });
        picture
    }

    /// It takes the shape of `frame`. Thumbnails with different `turn`s are drawn in different frames, to spread the cost.
    pub fn advance(&mut self, ticks: u32, frame: FrameSize, turn: usize) {
        let size = thumbnail_of(frame);
        if std::mem::replace(&mut self.size, size) != size {
            self.fire = None;
        }
        let burns = std::mem::take(&mut self.in_view) && ticks > 0;
        if let Some((_, engine, picture)) = self.fire.as_mut().filter(|_| burns) {
            // One tick at most: on a machine that falls behind, thumbnails slow down.
            engine.advance();
            self.frames = (self.frames + 1) % TICKS_PER_PICTURE;
            if self.frames == turn % TICKS_PER_PICTURE {
                *picture = draw(engine);
            }
        }
    }
}

fn draw(engine: &Engine) -> Arc<PanelImage> {
    let mut pixels = vec![0; engine.frame_size().pixels()];
    engine.draw_frame(&mut pixels);
    Arc::new(PanelImage::new(&pixels, engine.frame_size()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thumbnail_burns_only_while_it_is_in_view() {
        let (mut thumbnail, look) = (Thumbnail::default(), Look::default());
        let first = thumbnail.picture(&look).clone();
        for _ in 0..TICKS_PER_PICTURE {
            thumbnail.picture(&look);
            thumbnail.advance(1, FrameSize::default(), 0);
        }
        let second = thumbnail.fire.as_ref().unwrap().2.clone();
        assert!((0..brazier_core::HEIGHT).any(|y| first.rgb(80, y) != second.rgb(80, y)));
        (0..10).for_each(|_| thumbnail.advance(1, FrameSize::default(), 0));
        assert!(Arc::ptr_eq(&second, thumbnail.picture(&look)));
    }
}
