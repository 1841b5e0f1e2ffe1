//! A bad cable, and a line full of rubbish.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use brazier_core::Look;
use brazier_link::{Client, Options, Verdict, Wire};
use fastrand::Rng;

use super::looks::{change, preset};
use super::workbench::{MS, SECOND, Workbench};
use crate::support::{Rig, rig};

/// Drops, repeats, cuts and corrupts a share of the frames in each direction.
pub fn noisy(rig: &Rig, share: f64) -> Rig {
    let outward = Rc::new(RefCell::new(Noise {
        share,
        random: Rng::with_seed(5),
        late: Default::default(),
    }));
    let (inward, mut frame) = (Rc::clone(&outward), Vec::new());
    let rig = rig.on_send(move |bytes| {
        *bytes = outward.borrow_mut().damage(0, mem::take(bytes));
        Ok(())
    });
    rig.on_receive(move |bytes| {
        for byte in mem::take(bytes) {
            frame.push(byte);
            if byte == 0 && frame.len() > 1 {
                bytes.extend(inward.borrow_mut().damage(1, mem::take(&mut frame)));
            }
        }
        Ok(())
    })
}

struct Noise {
    share: f64,
    random: Rng,
    /// For each direction, a copy that turns up after the next frame.
    late: [Vec<u8>; 2],
}

impl Noise {
    fn damage(&mut self, direction: usize, mut frame: Vec<u8>) -> Vec<u8> {
        let late = mem::take(&mut self.late[direction]);
        if self.random.f64() < self.share {
            let at = self.random.usize(..frame.len());
            match self.random.u8(..5) {
                0 => frame.clear(),
                1 => frame = frame.repeat(2),
                2 => self.late[direction] = frame.clone(),
                3 => frame.truncate(at),
                _ => frame[at] ^= self.random.u8(1..),
            }
        }
        [frame, late].concat()
    }
}

/// A wrong value, or a right one at the wrong tick, would put the frames out of step.
#[test]
fn ten_thousand_changes_cross_a_cable_that_damages_one_frame_in_twenty() {
    let mut bench = Workbench::new(rig(Default::default()), Options::default());
    bench.sockets.borrow_mut().damage = 0.05;
    bench.settle();
    let (mut look, mut random) = (Look::default(), Rng::with_seed(1));
    let mut last_tick = 0;
    for _ in 0..10_000 {
        change(&mut look, &mut random);
        bench.session.set_look(&look);
        bench.settle();
    }
    bench.run_for(SECOND);
    while let Some(frame) = bench.session.take_frame() {
        last_tick = frame.tick;
    }
    assert_eq!(
        bench.frames_in_step(),
        u64::from(last_tick) + 1,
        "every frame was compared"
    );
    assert_eq!(
        bench.session.take_notice(),
        None,
        "nothing was refused or restored"
    );
    assert!(bench.state().status.unwrap().bad_frames > 100);
    assert_eq!(bench.into_settings().look, look);
}

#[test]
fn on_a_far_worse_cable_each_change_is_applied_exactly() {
    let wire = noisy(&rig(Default::default()), 0.25);
    let mut client = Client::over(Box::new(wire), "noisy").unwrap();
    let (mut look, mut random) = (Look::default(), Rng::with_seed(2));
    for _ in 0..100 {
        change(&mut look, &mut random);
        client.set_look(&look, random.bool()).unwrap();
        assert_eq!(client.settings().unwrap().look, look);
    }
}

#[test]
fn a_megabyte_of_random_bytes_neither_crashes_the_board_nor_stops_its_fire() {
    let mut rig = rig(Default::default());
    let look = preset("classic-flame");
    let before = rig.connect().unwrap().set_look(&look, false).unwrap();
    let start = rig.now();
    let mut random = Rng::with_seed(3);
    rig.board()
        .send(&(0..1 << 20).map(|_| random.u8(..)).collect::<Vec<u8>>());
    while rig.board().unsent() > 0 {
        let picture = rig.board().picture();
        rig.run_for(500 * MS).unwrap();
        assert!(rig.board().picture() != picture, "the fire stands still");
    }
    let mut client = rig.connect().unwrap();
    let fps = f64::from(client.stamp().tick - before) / (rig.now() - start).as_secs_f64();
    assert!(fps > 59.9, "{fps} fps");
    assert_eq!(rig.board().restarts(), 0);
    assert_eq!(client.settings().unwrap().look, look);
    assert_eq!(client.verify(&look, 1, 30, drop), Ok(Verdict::Same));
}
