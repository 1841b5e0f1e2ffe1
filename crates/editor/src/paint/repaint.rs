//! The window's pixels. Each frame's shapes are compared with the last one's, and only the
//! places where they differ are painted again.

use std::collections::VecDeque;
use std::sync::Arc;

use egui::emath::TSTransform;
use egui::epaint::{ClippedShape, ImageData, Mesh, TessellationOptions, Tessellator};
use egui::{Shape, TextureId, TexturesDelta};

use super::raster::{Area, Glyphs, Target};
use super::smooth::SmoothImage;
use crate::picture::{Bitmap, PanelImage};

/// How many changed shapes in a row the comparison can step over.
const LOOK_AHEAD: usize = 96;
/// Past this many separate places, one sweep over them all is cheaper.
const MOST_AREAS: usize = 64;

enum Picture {
    Panel(Bitmap),
    Smooth(Arc<SmoothImage>),
}

/// A shape on the screen.
struct PaintedShape {
    source: ClippedShape,
    mesh: Mesh,
    /// Stands in for the mesh, if the shape is a picture of the fire.
    picture: Option<Picture>,
    /// All that it covers, before and after clipping.
    extent: Area,
    visible: Option<Area>,
}

#[derive(Default)]
pub struct Repainter {
    size: [usize; 2],
    pixels_per_point: f32,
    glyphs: Glyphs,
    painted: Vec<PaintedShape>,
}

impl Repainter {
    /// Takes over changes to the font atlas, the only texture in use.
    pub fn update_glyphs(&mut self, changes: &mut TexturesDelta) {
        for delta in changes.set.get(&TextureId::default()).into_iter().flatten() {
            let ImageData::Color(image) = &delta.image;
            if delta.is_whole() {
                self.glyphs.size = image.resolution();
                self.glyphs.coverage = vec![0; image.pixels().len()];
                // Their meshes point into the old atlas.
                self.painted.clear();
            }
            let [left, top] = delta.pos.unwrap_or_default();
            for (y, row) in image.pixels().chunks(image.width().max(1)).enumerate() {
                let start = (top + y) * self.glyphs.size[0] + left;
                for (coverage, texel) in self.glyphs.coverage[start..].iter_mut().zip(row) {
                    *coverage = texel.a();
                }
            }
        }
        changes.clear();
    }

    /// Has the next frame painted whole.
    pub fn forget(&mut self) {
        self.painted.clear();
    }

    /// Paints `shapes`, the first of which must cover the window, over the last frame's `pixels`,
    /// and says what changed.
    pub fn paint(
        &mut self,
        pixels: &mut [u32],
        size: [usize; 2],
        pixels_per_point: f32,
        shapes: Vec<ClippedShape>,
    ) -> Vec<Area> {
        if (size, pixels_per_point) != (self.size, self.pixels_per_point) {
            (self.size, self.pixels_per_point) = (size, pixels_per_point);
            self.painted.clear();
        }
        let changed = self.replace_shapes(shapes);
        for &area in &changed {
            self.repaint(pixels, area);
        }
        changed
    }

    fn replace_shapes(&mut self, shapes: Vec<ClippedShape>) -> Vec<Area> {
        let options = TessellationOptions {
            prerasterized_discs: false,
            ..Default::default()
        };
        let mut tessellator =
            Tessellator::new(self.pixels_per_point, options, self.glyphs.size, Vec::new());
        let mut old: VecDeque<PaintedShape> = std::mem::take(&mut self.painted).into();
        let mut changed = Vec::new();
        for shape in shapes {
            if matches!(shape.shape, Shape::Noop) {
                continue;
            }
            let same = old
                .iter()
                .take(LOOK_AHEAD)
                .position(|item| item.source == shape);
            if let Some(skipped) = same {
                for gone in old.drain(..skipped) {
                    add_area(&mut changed, gone.visible);
                }
                self.painted.extend(old.pop_front());
            } else {
                let item = self.prepare(shape, &mut tessellator);
                add_area(&mut changed, item.visible);
                self.painted.push(item);
            }
        }
        for gone in old {
            add_area(&mut changed, gone.visible);
        }
        changed
    }

    fn prepare(&self, source: ClippedShape, tessellator: &mut Tessellator) -> PaintedShape {
        let mut mesh = Mesh::default();
        let extent = if let Shape::Callback(callback) = &source.shape {
            callback.rect * self.pixels_per_point
        } else {
            tessellator.tessellate_shape(source.shape.clone(), &mut mesh);
            mesh.transform(TSTransform::from_scaling(self.pixels_per_point));
            mesh.calc_bounds()
        };
        let extent = Area::inside(extent);
        let visible = Area::inside(source.clip_rect * self.pixels_per_point)
            .intersect(Area::of_size(self.size))
            .and_then(|clip| clip.intersect(extent));
        let picture = match &source.shape {
            Shape::Callback(callback) if visible.is_some() => {
                match callback.callback.downcast_ref::<PanelImage>() {
                    Some(image) => Some(Picture::Panel(image.for_width(extent.width() as usize))),
                    None => (callback.callback.clone().downcast().ok()).map(Picture::Smooth),
                }
            }
            _ => None,
        };
        PaintedShape {
            picture,
            source,
            mesh,
            extent,
            visible,
        }
    }

    fn repaint(&self, pixels: &mut [u32], area: Area) {
        let part = |item: &PaintedShape| item.visible.and_then(|visible| visible.intersect(area));
        let hides_all_below =
            |item: &PaintedShape| item.picture.is_some() && part(item) == Some(area);
        let first = self.painted.iter().rposition(hides_all_below).unwrap_or(0);
        for item in &self.painted[first..] {
            let Some(clip) = part(item) else { continue };
            let mut target = Target {
                pixels,
                stride: self.size[0],
                clip,
            };
            match &item.picture {
                Some(Picture::Panel(picture)) => target.picture(picture, item.extent),
                Some(Picture::Smooth(image)) => image.fill(&mut target, item.extent),
                None => target.mesh(&item.mesh, &self.glyphs),
            }
        }
    }
}

/// Adds `new` to `areas`, joined with any that it can join without adding to the work.
fn add_area(areas: &mut Vec<Area>, new: Option<Area>) {
    let Some(mut new) = new else { return };
    let crowded = areas.len() >= MOST_AREAS;
    areas.retain(|&area| {
        let both = area.union(new);
        let joins = crowded || both.pixel_count() <= area.pixel_count() + new.pixel_count();
        if joins {
            new = both;
        }
        !joins
    });
    areas.push(new);
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::{Color32, Context, RawInput, Rect, pos2, vec2};

    const SIZE: [usize; 2] = [200, 100];

    fn themed() -> Context {
        let context = Context::default();
        crate::theme::apply(&context);
        context
    }

    fn paint(
        (repainter, pixels): &mut (Repainter, Vec<u32>),
        context: &Context,
        knob: f32,
        label: &str,
    ) -> Vec<Area> {
        let screen = Rect::from_min_size(pos2(0.0, 0.0), vec2(200.0, 100.0));
        let input = RawInput {
            screen_rect: Some(screen),
            ..Default::default()
        };
        let mut output = context.run_ui(input, |ui| {
            ui.painter().rect_filled(screen, 0.0, Color32::DARK_GRAY);
            ui.painter()
                .circle_filled(pos2(knob, 10.0), 8.0, Color32::ORANGE);
            ui.label(label);
        });
        repainter.update_glyphs(&mut output.textures_delta);
        pixels.resize(SIZE[0] * SIZE[1], 0);
        repainter.paint(pixels, SIZE, 1.0, output.shapes)
    }

    #[test]
    fn only_changes_are_painted_and_they_leave_no_trace() {
        let (mut repainter, context) = (Default::default(), themed());
        assert_eq!(
            paint(&mut repainter, &context, 20.0, "height"),
            [Area::of_size(SIZE)]
        );
        assert_eq!(paint(&mut repainter, &context, 20.0, "height"), []);
        let before = repainter.1.clone();

        let changed = paint(&mut repainter, &context, 90.5, "wind");
        let painted: i32 = changed.iter().map(|area| area.pixel_count()).sum();
        assert!(painted < 2000, "{painted} pixels painted");

        let mut fresh = Default::default();
        paint(&mut fresh, &themed(), 90.5, "wind");
        assert!(repainter.1 == fresh.1 && repainter.1 != before);
    }
}
