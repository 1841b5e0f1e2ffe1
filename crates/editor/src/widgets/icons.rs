//! Line icons, drawn on a grid of 16 points with the origin in the middle.

use std::f32::consts::TAU;

use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2, vec2};

#[derive(Clone, Copy, PartialEq)]
pub enum Icon {
    Play,
    Pause,
    Step,
    Restart,
    Grid,
    TestCard,
    Compare,
    Camera,
    Undo,
    Redo,
    Help,
    Plus,
    Cross,
    Check,
    Up,
    Down,
    Dot,
    Pencil,
    Replace,
    Export,
    Expand,
}

impl Icon {
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let stroke = Stroke::new(1.4, colour);
        let place =
            |points: &[(f32, f32)]| points.iter().map(|&p| centre + Vec2::from(p)).collect();
        let line = |points: &[(f32, f32)]| _ = painter.line(place(points), stroke);
        let outline =
            |points: &[(f32, f32)]| _ = painter.add(Shape::closed_line(place(points), stroke));
        let solid = |points: &[(f32, f32)]| {
            painter.add(Shape::convex_polygon(place(points), colour, Stroke::NONE));
        };
        let block = |x: f32, y: f32, width: f32, height: f32| {
            let rect = egui::Rect::from_min_size(centre + vec2(x, y), vec2(width, height));
            painter.rect_filled(rect, 0.0, colour);
        };
        match self {
            Self::Play => solid(&[(-4.0, -6.0), (6.0, 0.0), (-4.0, 6.0)]),
            Self::Pause => [-4.0, 1.0]
                .into_iter()
                .for_each(|x| block(x, -5.0, 3.0, 10.0)),
            Self::Step => {
                solid(&[(-5.0, -5.0), (2.5, 0.0), (-5.0, 5.0)]);
                block(3.0, -5.0, 2.0, 10.0);
            }
            Self::Restart => {
                line(&arc((0.0, 0.0), 5.3, -0.42, 0.42));
                line(&[(-5.4, -6.2), (-5.4, -2.2), (-1.4, -2.2)]);
            }
            Self::Grid => (0..9).for_each(|i| {
                block((i % 3 * 4 - 6) as f32, (i / 3 * 4 - 6) as f32, 3.0, 3.0);
            }),
            Self::TestCard => {
                outline(&[(-7.0, -5.5), (7.0, -5.5), (7.0, 5.5), (-7.0, 5.5)]);
                [-4.0, -1.0, 2.0]
                    .into_iter()
                    .for_each(|x| block(x, -3.0, 2.0, 6.0));
            }
            Self::Compare => {
                outline(&[(-7.0, -5.5), (7.0, -5.5), (7.0, 5.5), (-7.0, 5.5)]);
                block(-7.0, -5.0, 7.0, 10.0);
            }
            Self::Camera => {
                let top = [
                    (-7.0, -3.5),
                    (-3.6, -3.5),
                    (-2.2, -5.8),
                    (2.2, -5.8),
                    (3.6, -3.5),
                ];
                outline(&[&top[..], &[(7.0, -3.5), (7.0, 5.5), (-7.0, 5.5)]].concat());
                painter.circle_stroke(centre + vec2(0.0, 0.7), 1.8, stroke);
            }
            Self::Undo | Self::Redo => {
                let side = if self == Self::Undo { 1.0 } else { -1.0 };
                let bend = arc((2.0, 1.5), 4.0, -0.25, 0.25);
                let shaft = [&[(-5.5, -2.5)], &bend[..], &[(-2.0, 5.5)]].concat();
                for part in [&shaft[..], &[(-2.5, -6.0), (-6.0, -2.5), (-2.5, 1.0)]] {
                    line(&part.iter().map(|&(x, y)| (x * side, y)).collect::<Vec<_>>());
                }
            }
            Self::Help => {
                line(
                    &[
                        &arc((0.0, -2.8), 3.2, -0.48, 0.17)[..],
                        &[(0.0, 1.2), (0.0, 2.6)],
                    ]
                    .concat(),
                );
                painter.circle_filled(centre + vec2(0.0, 5.6), 1.1, colour);
            }
            Self::Plus => {
                line(&[(-5.0, 0.0), (5.0, 0.0)]);
                line(&[(0.0, -5.0), (0.0, 5.0)]);
            }
            Self::Cross => {
                line(&[(-4.0, -4.0), (4.0, 4.0)]);
                line(&[(-4.0, 4.0), (4.0, -4.0)]);
            }
            Self::Check => line(&[(-5.0, 0.5), (-1.5, 4.0), (5.0, -4.0)]),
            Self::Up => line(&[(-4.5, 2.0), (0.0, -2.5), (4.5, 2.0)]),
            Self::Down => line(&[(-4.5, -2.0), (0.0, 2.5), (4.5, -2.0)]),
            Self::Pencil => {
                outline(&[
                    (-5.0, 5.0),
                    (-4.3, 1.8),
                    (2.5, -5.0),
                    (5.0, -2.5),
                    (-1.8, 4.3),
                ]);
            }
            Self::Replace => {
                line(&[
                    (1.0, -2.5),
                    (1.0, -5.0),
                    (-6.0, -5.0),
                    (-6.0, 5.0),
                    (1.0, 5.0),
                    (1.0, 2.5),
                ]);
                line(&[(7.0, 0.0), (-2.5, 0.0)]);
                solid(&[(-4.0, 0.0), (-0.8, -2.6), (-0.8, 2.6)]);
            }
            Self::Export => {
                line(&[(-5.5, 1.0), (-5.5, 5.5), (5.5, 5.5), (5.5, 1.0)]);
                line(&[(0.0, 2.0), (0.0, -5.5)]);
                line(&[(-3.0, -2.8), (0.0, -5.8), (3.0, -2.8)]);
            }
            Self::Expand => {
                for (x, y) in [(-6.0, -5.5), (6.0, -5.5), (6.0, 5.5), (-6.0, 5.5)] {
                    line(&[(x, y * 0.3), (x, y), (x * 0.35, y)]);
                }
            }
            Self::Dot => _ = painter.circle_filled(centre, 3.5, colour),
        }
    }
}

/// Points along a circle, clockwise from `from` to `to` turns, with 0 at three o'clock.
fn arc(centre: (f32, f32), radius: f32, from: f32, to: f32) -> [(f32, f32); 17] {
    std::array::from_fn(|i| {
        let angle = egui::lerp(from..=to, i as f32 / 16.0) * TAU;
        (Vec2::from(centre) + Vec2::angled(angle) * radius).into()
    })
}
