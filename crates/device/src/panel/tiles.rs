//! Frames for the larger panels, whose wire has time only for the tiles that have changed.

use core::ops::Range;

use brazier_core::{Checksum, FrameSize};
use brazier_protocol::Band;

use super::{PanelBus, PanelDriver, Span, address_range};

/// What is kept of a tile's fingerprint: its top three bytes, for want of room. Zeros stand for a
/// tile that is not known.
type Shown = [u8; 3];

/// The room that the largest panel takes.
pub(super) const MOST_KEPT_WORDS: usize = kept_words(FrameSize::new(320, 240).unwrap());

/// A band, and what the panel shows in each tile.
const fn kept_words(size: FrameSize) -> usize {
    let (across, bands) = Band::tiles_in(size);
    Band::words_for(size) + (across * bands * size_of::<Shown>()).div_ceil(4)
}

/// How far a frame has got.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    band: usize,
    checksum: Checksum,
}

/// The panel's window, in tiles. It always reaches down to the bottom of the frame.
struct Window {
    columns: Range<usize>,
    top: usize,
    /// The band that the next pixels would go to.
    next: usize,
}

impl Window {
    const UNKNOWN: Self = Self {
        columns: 0..0,
        top: usize::MAX,
        next: usize::MAX,
    };
}

impl<B: PanelBus> PanelDriver<B> {
    /// Goes on with a frame, band by band, for as long as `draw_line` returns true. Gives the
    /// frame's checksum once it is whole.
    ///
    /// In each frame one band is sent whether it has changed or not, so that whatever the panel
    /// missed heals.
    #[inline(never)]
    pub(crate) fn draw_tiles(
        &mut self,
        draw_line: &mut dyn FnMut(usize, &mut [u32]) -> bool,
    ) -> Option<u32> {
        let size = self.frame_size();
        let (across, bands) = Band::tiles_in(size);
        let awake = !self.is_asleep();
        if awake && self.progress.band == 0 {
            self.begin_frame(bands as u8);
        }
        let (progress, origin) = (&mut self.progress, self.origin);
        let (swaps, is_stale) = (self.calibration.driver.swap_bytes, self.is_stale);
        let healing_band = usize::from(self.frames_until_refresh);
        self.bus.with_kept_words(kept_words(size), |bus, words| {
            let (room, shown) = words.split_at_mut(Band::words_for(size));
            let shown: &mut [Shown] = bytemuck::must_cast_slice_mut(shown).as_chunks_mut().0;
            let (mut band, mut window) = (Band::new(size, room), Window::UNKNOWN);
            let (room, edges) = (&mut [0; Band::MOST_TILES], &mut [0; _]);
            let mut goes_on = true;
            while goes_on && progress.band < bands {
                let number = progress.band;
                progress.band += 1;
                band.draw(number, |y, line| goes_on = draw_line(y, line));
                let fingerprints = band.fingerprints(room);
                progress.checksum.add_line(fingerprints);
                if !awake {
                    continue;
                }
                let shown = &mut shown[number * across..][..across];
                if is_stale || number == healing_band {
                    shown.as_flattened_mut().fill(0);
                }
                if swaps {
                    band.swap_bytes();
                }
                for &[start, end] in changed_runs(fingerprints, shown, edges) {
                    let tiles = usize::from(start)..usize::from(end);
                    let mut span = Span::new(band.lines_of(tiles.clone()));
                    window.move_to(tiles, number..bands, origin, &mut span);
                    bus.span(&span);
                }
            }
        });
        if self.progress.band < bands {
            return None;
        }
        self.end_frame();
        Some(core::mem::take(&mut self.progress).checksum.value())
    }
}

/// The start and end of each run of tiles that the panel does not show yet. They are noted as shown.
#[inline(never)]
fn changed_runs<'a>(
    fingerprints: &[u32],
    shown: &mut [Shown],
    edges: &'a mut [u8; Band::MOST_TILES + 1],
) -> &'a [[u8; 2]] {
    let (mut tiles, mut shown) = (fingerprints.iter(), shown.iter_mut());
    // Each search stops one tile beyond an edge.
    let mut next_edge = |is_start: bool| {
        let found = tiles.any(|&new| shown.next().is_some_and(|old| note(new, old) == is_start));
        found.then(|| fingerprints.len() - tiles.len() - 1)
    };
    let mut count = 0;
    while let Some(start) = next_edge(true) {
        edges[count] = start as u8;
        edges[count + 1] = next_edge(false).unwrap_or(fingerprints.len()) as u8;
        count += 2;
    }
    edges[..count].as_chunks().0
}

/// Notes a tile as shown, and tells whether it has changed.
#[inline(always)]
fn note(fingerprint: u32, shown: &mut Shown) -> bool {
    // The bit that is set keeps it from being all zeros.
    let [_, low, middle, high] = (fingerprint | 1 << 8).to_le_bytes();
    let has_changed = shown[2] != high || shown[1] != middle || shown[0] != low;
    if has_changed {
        (shown[0], shown[1], shown[2]) = (low, middle, high);
    }
    has_changed
}

impl Window {
    /// Gives `span` the commands that bring its pixels to these tiles of the first of these bands.
    fn move_to(
        &mut self,
        tiles: Range<usize>,
        bands: Range<usize>,
        origin: (u16, u16),
        span: &mut Span<'_>,
    ) {
        let in_pixels = |range: &Range<usize>, unit: usize| unit * range.start..unit * range.end;
        let is_in_place = tiles == self.columns && bands.start == self.next;
        if !is_in_place && bands.start != self.top {
            span.rows = Some(address_range(origin.1, in_pixels(&bands, Band::HEIGHT)));
            self.top = bands.start;
        }
        if tiles != self.columns {
            span.columns = Some(address_range(origin.0, in_pixels(&tiles, Band::TILE_WIDTH)));
            self.columns = tiles;
        }
        self.next = bands.start + 1;
    }
}
