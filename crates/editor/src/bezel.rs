//! The module around the glass, and the light that the fire throws past it.

use egui::epaint::Mesh;
use egui::{Color32, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use crate::picture::PanelImage;
use crate::theme;

/// How far the module reaches past the glass.
pub const RIM: f32 = 12.0;
const CORNER: f32 = 12.0;
const BODY: Color32 = Color32::from_rgb(0x0A, 0x09, 0x09);

/// The picture is averaged in a grid of this many cells each way, to light the glow.
const CELLS: usize = 8;
/// And each cell from this many pixels each way.
const SAMPLES: usize = 7;
const PAD: Color32 = Color32::from_rgb(0x6B, 0x55, 0x2E);
const PINS: u8 = 8;
/// The glow is soft enough to follow the fire at 15 Hz, for a quarter of the painting.
const FRAMES_PER_UPDATE: u32 = 4;
/// Distance from the module in points, and how much of the fire's colour arrives there.
const FALLOFF: [(f32, f32); 5] = [
    (0.0, 0.26),
    (7.0, 0.16),
    (16.0, 0.08),
    (28.0, 0.027),
    (44.0, 0.0),
];
/// LEDs light the wall this much more than the glass does.
const LED_GAIN: f32 = 2.6;
const LED_RADIUS: f32 = 2.5;
/// As [`FALLOFF`], from the middle of an LED. It ends short of the glass.
const HALO: [(f32, f32); 4] = [(0.0, 1.0), (4.0, 0.6), (8.0, 0.2), (14.0, 0.0)];

#[derive(Default)]
pub struct Bezel {
    light: [[[f32; 3]; CELLS]; CELLS],
    leds: Vec<[u8; 3]>,
    frames: u32,
}

impl Bezel {
    /// Moves the glow towards the colours of a new frame: all the way, if it is a `still`.
    pub fn follow(&mut self, picture: &PanelImage, leds: &[[u8; 3]], still: bool) {
        self.frames = (self.frames + 1) % FRAMES_PER_UPDATE;
        if self.frames != 1 && !still {
            return;
        }
        leds.clone_into(&mut self.leds);
        let mut sums = [[[0u32; 3]; CELLS]; CELLS];
        let (width, height) = (picture.size().x as usize, picture.size().y as usize);
        // Some pixels of each cell are enough, however large the panel.
        let sample = |at: usize, side: usize| (2 * at + 1) * side / (2 * CELLS * SAMPLES);
        for y in 0..CELLS * SAMPLES {
            for x in 0..CELLS * SAMPLES {
                let [red, green, blue] = picture
                    .rgb(sample(x, width), sample(y, height))
                    .map(u32::from);
                let sum = &mut sums[y / SAMPLES][x / SAMPLES];
                *sum = [sum[0] + red, sum[1] + green, sum[2] + blue];
            }
        }
        let share = if still { 1.0 } else { 0.45 };
        let lights = self.light.as_flattened_mut().as_flattened_mut();
        for (light, &sum) in lights.iter_mut().zip(sums.as_flattened().as_flattened()) {
            *light += (sum as f32 / (SAMPLES * SAMPLES) as f32 - *light) * share;
        }
    }

    /// Paints all that lies behind and around `glass`, for a module that is turned anticlockwise
    /// by `quarter_turns`.
    pub fn paint(&self, painter: &Painter, glass: Rect, quarter_turns: usize) {
        let module = glass.expand(RIM);
        // One mesh a side, so that the canvas need not repaint the middle along with them.
        let inner = module.shrink(CORNER);
        let corners = [
            inner.left_top(),
            inner.right_top(),
            inner.right_bottom(),
            inner.left_bottom(),
        ];
        for side in 0..4 {
            let (from, to) = (corners[side], corners[(side + 1) % 4]);
            let quarters = |turns: f32| (side as f32 - 1.0 + turns) * std::f32::consts::FRAC_PI_2;
            let outwards = |turns: f32| Vec2::angled(quarters(turns));
            let lead_in = [-0.5, -0.25].map(|turns| (from, outwards(turns)));
            let along =
                (0..=CELLS).map(|i| (from.lerp(to, i as f32 / CELLS as f32), outwards(0.0)));
            let lead_out = [0.25, 0.5].map(|turns| (to, outwards(turns)));

            let mut mesh = Mesh::default();
            for (origin, direction) in lead_in.into_iter().chain(along).chain(lead_out) {
                let place = (origin - inner.min) / inner.size();
                let (glass, leds) = (self.light_at(place), self.leds_at(place, inner.size()));
                let light: [f32; 3] = std::array::from_fn(|i| glass[i].max(LED_GAIN * leds[i]));
                let first = mesh.vertices.len() as u32;
                for (distance, share) in FALLOFF {
                    let lit = |i: usize| {
                        theme::BACKDROP[i].saturating_add((light[i] * share).round() as u8)
                    };
                    // The first ring starts under the module, to leave no seam at its corners.
                    let position = origin + direction * (CORNER - 1.0 + distance);
                    mesh.colored_vertex(position, Color32::from_rgb(lit(0), lit(1), lit(2)));
                }
                let rings = FALLOFF.len() as u32;
                for here in (first..first + rings - 1).filter(|_| first > 0) {
                    mesh.add_triangle(here - rings, here, here + 1);
                    mesh.add_triangle(here - rings, here + 1, here + 1 - rings);
                }
            }
            painter.add(mesh);
        }
        let edge = Stroke::new(1.0, Color32::from_white_alpha(22));
        painter.rect_filled(module, CORNER, BODY);
        painter.rect_stroke(module, CORNER, edge, StrokeKind::Inside);
        painter.rect_filled(glass.expand(1.0), 1.0, theme::SURFACE);

        // The row of pins shows which way the module is turned.
        let outwards = [-Vec2::Y, -Vec2::X, Vec2::Y, Vec2::X][quarter_turns % 4];
        let middle = glass.center() + outwards * (glass.size() / 2.0 + Vec2::splat(RIM / 2.0));
        let pitch = (glass.size().max_elem() / 12.0).min(22.0);
        for pin in 0..PINS {
            let along = (f32::from(pin) - f32::from(PINS - 1) / 2.0) * pitch;
            painter.circle_stroke(middle + outwards.rot90() * along, 1.6, (1.3, PAD));
        }
    }

    /// Paints a strip that runs up the module's left side, along its top and down its right.
    pub fn paint_leds(painter: &Painter, glass: Rect, leds: &[[u8; 3]]) {
        let path = glass.expand(RIM + LED_RADIUS);
        let (size, count) = (path.size(), leds.len() as f32);
        for (index, &[red, green, blue]) in leds.iter().enumerate() {
            let along = (index as f32 + 0.5) / count * (size.x + 2.0 * size.y) - size.y;
            let down = (-along).max(along - size.x).max(0.0);
            let place = path.min + vec2(along.clamp(0.0, size.x), down);
            let colour = Color32::from_rgb(red, green, blue);
            // The chip itself is far brighter than the light that it throws.
            let core = Color32::from_rgb(
                red.saturating_add(red),
                green.saturating_add(green),
                blue.saturating_add(blue),
            );
            painter.add(halo(place, colour));
            painter.circle_filled(place, LED_RADIUS, core + theme::RAISED);
        }
    }

    /// The light of the LEDs at a place on the edge of a module of this `size`.
    fn leds_at(&self, place: Vec2, size: Vec2) -> [f32; 3] {
        let Some(last) = self.leds.len().checked_sub(1) else {
            return [0.0; 3];
        };
        // The foot has no LEDs, and gets light only near the strip's ends.
        let reach = match place.y < 0.99 {
            true => 1.0,
            false => (1.0 - 8.0 * place.x.min(1.0 - place.x)).max(0.0),
        };
        // How far along the strip this is.
        let along = place.x * size.x + size.y + (2.0 * place.x - 1.0) * place.y * size.y;
        let along = along / (size.x + 2.0 * size.y) * self.leds.len() as f32 - 0.5;
        let along = along.clamp(0.0, last as f32);
        let [before, after] = [along.floor(), along.ceil()].map(|at| self.leds[at as usize]);
        std::array::from_fn(|i| {
            reach * egui::lerp(f32::from(before[i])..=f32::from(after[i]), along.fract())
        })
    }

    /// The light at a place on the glass, each coordinate from 0 to 1.
    fn light_at(&self, place: Vec2) -> [f32; 3] {
        let cell = place * vec2(CELLS as f32 - 1.0, CELLS as f32 - 1.0);
        let (x, y) = (
            (cell.x as usize).min(CELLS - 2),
            (cell.y as usize).min(CELLS - 2),
        );
        std::array::from_fn(|i| {
            let across = |y: usize| {
                egui::lerp(
                    self.light[y][x][i]..=self.light[y][x + 1][i],
                    cell.x - x as f32,
                )
            };
            egui::lerp(across(y)..=across(y + 1), cell.y - y as f32)
        })
    }
}

fn halo(centre: Pos2, colour: Color32) -> Mesh {
    const SPOKES: u32 = 12;
    let (mut mesh, rings) = (Mesh::default(), HALO.len() as u32);
    for spoke in 0..SPOKES {
        let outwards = Vec2::angled(spoke as f32 / SPOKES as f32 * std::f32::consts::TAU);
        for (distance, share) in HALO {
            let light = colour.gamma_multiply(share).additive();
            mesh.colored_vertex(centre + distance * outwards, light);
        }
        let (here, next) = (spoke * rings, (spoke + 1) % SPOKES * rings);
        for ring in 0..rings - 1 {
            mesh.add_triangle(here + ring, here + ring + 1, next + ring + 1);
            mesh.add_triangle(here + ring, next + ring + 1, next + ring);
        }
    }
    mesh
}
