//! The image, the ROM's flash routines and a power cut together.

use std::time::Duration;

use anyhow::Result;
use brazier_emulator::{Board, Flash, Options};
use brazier_link::Wire;
use brazier_protocol::{Framer, Parts, Request};

use crate::bridge::looks::preset;
use crate::support::{Rig, image};

#[test]
fn a_power_cut_at_any_moment_of_a_save_leaves_the_old_look_or_the_new() -> Result<()> {
    // Another program's leftovers, so that every save has something to erase.
    let mut flash = Flash::blank();
    let mut foreign = vec![0; 1 << 20];
    fastrand::Rng::with_seed(1).fill(&mut foreign);
    flash.overwrite(0, &foreign);
    flash.install(&image());
    let mut rig = Rig::new(Board::new(flash, Options::default()));
    let mut client = rig.connect()?;
    let mut saved = client.settings()?.look;
    assert_eq!(saved, preset("fireplace"));

    let looks = ["classic-flame", "classic-doom-mini"].map(preset);
    let mut outcomes = [0; 2];
    // Densest around the end of the erase, where the record is written.
    for micros in (0..40_000)
        .step_by(10_000)
        .chain((44_000..54_000).step_by(400))
        .chain([80_000])
    {
        let new = *looks.iter().find(|&&look| look != saved).unwrap();
        client.set_look(&new, false)?;
        let mut framer = Framer::new();
        // A sequence number that the client has not reached.
        rig.send(framer.request(101, &Request::Save(Parts::ALL)))?;
        let before = rig.board().flash().bytes()[..1 << 20].to_vec();
        while rig.board().flash().bytes()[..1 << 20] == before {
            assert!(rig.now() < Duration::from_secs(60), "the save never began");
            rig.run_for(Duration::from_micros(500))?;
        }
        rig.run_for(Duration::from_micros(micros))?;
        rig.board().power_cycle();

        client = rig.connect()?;
        let found = client.settings()?.look;
        assert!(found == saved || found == new, "cut after {micros} µs");
        outcomes[usize::from(found == new)] += 1;
        saved = found;
    }
    assert!(outcomes.iter().all(|&count| count >= 3), "{outcomes:?}");
    Ok(())
}
