//! Frames of any size: the fire fills them, smoothly and in proportion.

use brazier_core::{
    Checksum, Engine, FrameSize, HEIGHT, Look, Orientation, Preset, Row, Stir, Text,
    draw_test_card_line, line_pixels,
};

use crate::support::{
    burning_in, lightness, next_frame, next_picture, panel_sizes, picture, preset, run, size, with,
};

fn mean_light<'a>(pixels: impl IntoIterator<Item = &'a u16>) -> f64 {
    let lights: Vec<f64> = pixels.into_iter().copied().map(lightness).collect();
    lights.iter().sum::<f64>() / lights.len() as f64
}

#[test]
fn lines_and_rows_agree_in_pixels_and_checksum() {
    for orientation in Orientation::all() {
        let mut engine = burning_in(orientation, &preset("fireplace"), 60);
        engine.fade_to(&preset("doom"));
        run(&mut engine, 10);
        assert!(next_frame(&mut engine).concat() == picture(&engine).concat());

        let (mut by_rows, mut by_lines) = (Checksum::new(), Checksum::new());
        let (mut row, mut line) = (Row::new(), vec![0; orientation.width() / 2]);
        for y in 0..HEIGHT {
            engine.draw_row(y, &mut row);
            by_rows.add(&row);
        }
        let mut lines = engine.lines();
        for y in 0..orientation.height() {
            lines.draw(y, &mut line);
            by_lines.add_line(&line);
        }
        assert_eq!(by_rows, by_lines);
    }
}

#[test]
fn a_line_is_the_same_in_any_order_and_whatever_its_buffer_held() {
    for size in panel_sizes() {
        let mut engine = burning_in(size, &preset("fireplace"), 60);
        engine.fade_to(&preset("dusk"));
        run(&mut engine, 10);
        let (wanted, mut lines) = (picture(&engine), engine.lines());
        for y in (0..size.height())
            .map(|index| index * 7 % size.height())
            .rev()
        {
            let mut line = [u32::MAX; FrameSize::MOST_LINE_WORDS];
            lines.draw(y, &mut line);
            let mut pixels = wanted[y].clone();
            pixels.resize(2 * size.line_words(), 0);
            pixels.resize(FrameSize::LONGEST_SIDE, u16::MAX);
            assert!(line_pixels(&line).eq(pixels), "{size}, line {y}");
        }
    }
}

#[test]
fn an_even_light_reaches_every_pixel_as_it_is_also_in_a_fade() {
    let glow = with(preset("classic-candle"), &[("speed", 100)]);
    let colour = |size| {
        let mut engine = burning_in(size, &glow, 5);
        engine.fade_to(&with(glow, &[("brightness", 40), ("fade", 10)]));
        run(&mut engine, 30);
        picture(&engine)
    };
    let wanted = colour(FrameSize::default());
    assert_ne!(wanted[0][0], 0);
    for size in panel_sizes().chain([size(1, 1), size(7, 319), size(320, 320)]) {
        for (y, line) in colour(size).iter().enumerate() {
            let is_right = |(x, pixel): (usize, &u16)| *pixel == wanted[y % 2][x % 2];
            assert!(line.iter().enumerate().all(is_right), "{size}, line {y}");
        }
    }
}

#[test]
fn every_preset_uses_the_height_and_stands_in_the_middle() {
    // Where the middle of the light lies, as shares of the width and of the height.
    let middle = |size: FrameSize, look: &Look| {
        let (mut engine, mut sums) = (burning_in(size, look, 250), [0.0; 3]);
        for _ in 0..8 {
            run(&mut engine, 20);
            for (y, line) in picture(&engine).iter().enumerate().step_by(3) {
                for (x, &pixel) in line.iter().enumerate().step_by(3) {
                    for (sum, weight) in sums.iter_mut().zip([x, size.height() - y, 1]) {
                        *sum += lightness(pixel) * weight as f64;
                    }
                }
            }
        }
        [
            sums[0] / sums[2] / size.width() as f64,
            sums[1] / sums[2] / size.height() as f64,
        ]
    };
    for preset in Preset::all() {
        let [across, up] = middle(FrameSize::default(), &preset.look());
        for size in [size(240, 240), size(284, 76), size(76, 284), size(240, 320)] {
            let [x, y] = middle(size, &preset.look());
            assert!(
                (x - across).abs() < 0.15,
                "{preset:?}, {size}: {x} for {across}"
            );
            assert!(
                y > 0.55 * up && y < up.max(0.4) * 1.5,
                "{preset:?}, {size}: {y} for {up}"
            );
        }
    }
}

#[test]
fn letters_keep_their_proportions() {
    let mut look = with(preset("flame"), &[("text-mode", 1), ("text-size", 1)]);
    look.text = Text::new("H").unwrap();
    let proportion = |size: FrameSize| {
        let picture = picture(&burning_in(size, &look, 1));
        let is_lit = |x: usize, y: usize| picture[y][x] != 0;
        let (columns, lines) = (0..size.width(), 0..size.height());
        let width = columns
            .clone()
            .filter(|&x| lines.clone().any(|y| is_lit(x, y)))
            .count();
        let height = lines
            .filter(|&y| columns.clone().any(|x| is_lit(x, y)))
            .count();
        height as f64 / width as f64
    };
    let wanted = proportion(FrameSize::default());
    for size in panel_sizes() {
        let stretch = proportion(size) / wanted;
        assert!((0.88..1.15).contains(&stretch), "{size}: {stretch}");
    }
}

#[test]
fn the_edge_of_a_flame_is_enlarged_without_blocks() {
    let picture = picture(&burning_in(size(320, 240), &preset("candle"), 60));
    // Enlarged plainly, each step would be followed by a pixel of the same colour.
    let is_step = |a: u16, b: u16| (lightness(a) - lightness(b)).abs() > 0.05;
    let triples = picture[..150].iter().flat_map(|line| line.array_windows());
    let steps: Vec<_> = triples.filter(|&&[a, b, _]| is_step(a, b)).collect();
    let slopes = steps.iter().filter(|&&&[_, b, c]| is_step(b, c)).count();
    assert!(
        steps.len() > 200 && 2 * slopes > steps.len(),
        "{slopes} of {}",
        steps.len()
    );
}

#[test]
fn a_stir_blows_the_flame_where_the_pointer_is() {
    let look = with(preset("lantern"), &[("glow", 0), ("turbulence", 0)]);
    for size in panel_sizes() {
        let (width, height) = (size.width(), size.height());
        let lean = |speed: i32| {
            let mut engine = burning_in(size, &look, 100);
            for _ in 0..16 {
                engine.stir(Stir::in_frame(
                    size,
                    [width / 2, height * 3 / 4],
                    [speed, 0],
                ));
                engine.advance();
            }
            let picture = picture(&engine);
            mean_light(picture.iter().flat_map(|line| &line[width / 2..]))
                / mean_light(picture.iter().flatten())
        };
        let [left, right] = [-48, 48].map(lean);
        assert!(right - left > 0.4, "{size}: {left} and {right}");
    }
    let stir = Stir::in_frame(FrameSize::default(), [40, 30], [9, -500]);
    assert_eq!(stir, Stir::new([40, 30], [9, -128]));
}

#[test]
fn another_size_relights_the_fire_and_gives_black_rows() {
    let (look, square) = (preset("doom"), size(240, 240));
    let mut engine = burning_in(Orientation::Portrait, &look, 77);
    engine.set_frame_size(square);
    run(&mut engine, 30);
    engine.set_frame_size(square);
    assert!(next_picture(&mut engine) == next_picture(&mut burning_in(square, &look, 30)));
    assert!(
        next_frame(&mut engine)
            .concat()
            .iter()
            .all(|&pixel| pixel == 0)
    );
    engine.set_orientation(Orientation::Landscape);
    assert_eq!(engine.frame_size(), FrameSize::default());

    let mut unlit = Engine::new();
    unlit.set_frame_size(square);
    assert_eq!(mean_light(next_picture(&mut unlit).iter().flatten()), 0.0);
}

#[test]
fn the_test_card_has_its_border_at_any_size_and_its_bars_on_any_panel() {
    let card = |size: FrameSize| -> Vec<u16> {
        let mut line = [u32::MAX; FrameSize::MOST_LINE_WORDS];
        let lines = (0..size.height()).map(|y| {
            draw_test_card_line(size, y, &mut line);
            line_pixels(&line).take(size.width()).collect::<Vec<_>>()
        });
        lines.flatten().collect()
    };
    let sides = [1, 2, 15, 17, 40, 53, 319];
    for size in sides
        .iter()
        .flat_map(|&width| sides.map(|height| size(width, height)))
        .chain(panel_sizes())
    {
        let (pixels, width, height) = (card(size), size.width(), size.height());
        let is_white = |x: usize, y: usize| pixels[y * width + x] == 0xFFFF;
        assert!((0..width).all(|x| is_white(x, 0) && is_white(x, height - 1)));
        assert!((0..height).all(|y| is_white(0, y) && is_white(width - 1, y)));
    }
    for size in panel_sizes() {
        let pixels = card(size);
        let areas = [0xF800, 0x07E0, 0x001F]
            .map(|bar| pixels.iter().filter(|&&pixel| pixel == bar).count());
        assert!(
            areas == [areas[0]; 3] && areas[0] > size.pixels() / 12,
            "{size}: {areas:?}"
        );
        let (width, height) = (size.width(), size.height());
        if width >= height {
            let is_inked = |&x: &usize| (19..31).any(|up| pixels[(height - up) * width + x] != 0);
            let columns: Vec<usize> = (0..width).filter(is_inked).collect();
            let gaps = columns.windows(2).filter(|pair| pair[1] - pair[0] > 5);
            assert_eq!(gaps.count(), 4, "{size}: labels and border stand apart");
        }
    }
}

#[test]
fn the_lantern_is_dim_at_its_foot() {
    for orientation in Orientation::all() {
        let [without, with_wick] = [0, 1].map(|wick| {
            let look = with(preset("lantern"), &[("wick", wick)]);
            let picture = picture(&burning_in(orientation, &look, 100));
            let foot = picture[orientation.height() - 14..].concat();
            foot.into_iter().map(lightness).fold(0.0, f64::max)
        });
        assert!(
            without > 0.9 && with_wick < 0.7,
            "{without} and {with_wick}"
        );
    }
    assert!(preset("lantern") == with(preset("lantern"), &[("wick", 1)]));
}

#[test]
fn the_classic_burn_fades_upward() {
    for size in panel_sizes() {
        let burn = picture(&burning_in(size, &preset("classic-burn"), 900));
        let mut quarters = burn
            .chunks_exact(size.height() / 4)
            .map(|lines| mean_light(lines.iter().flatten()));
        let (top, bottom) = (quarters.next().unwrap(), quarters.next_back().unwrap());
        assert!(top < bottom / 8.0, "{size}: {top} over {bottom}");
    }
}
