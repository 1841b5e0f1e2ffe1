//! `brazier calibrate`: the panel, its driver settings, mounting and wiring, by questions or flags.

use std::io::Write;

use brazier_link::{Answer, Client, Error, Guide, Ports};
use brazier_protocol::{BusClock, Calibration, Parts, Request, Signal, WiringChanges};

use super::save::save;
use crate::args::{DriverArgs, Level, PortArgs, without_default};
use crate::exit::{self, Stdout};
use crate::interrupt::Interrupt;
use crate::terminal::{pick_while, say};
use crate::trial::{self, Afterwards};
use crate::{calibration, evening, findings};

#[derive(clap::Args)]
#[command(mut_args = without_default)]
pub struct Args {
    #[command(flatten)]
    port: PortArgs,
    /// Keep what the flags set over a restart
    #[arg(long)]
    save: bool,
    #[command(flatten)]
    driver: DriverArgs,
    /// The panel's SPI clock: 40 (ST7789 only), 26.67, 20, 16 or 13.33
    #[arg(long, value_name = "MHZ", value_parser = parse_clock)]
    spi_clock: Option<BusClock>,
    /// Which pins the wires go to, as in dc=D3,cs=D8,reset=D4,backlight=D1,button=D2. What is not
    /// named stays, and none is no wire: cs=none,reset=D1 is for a module without CS
    #[arg(long, value_name = "WIRE=PIN,...")]
    wiring: Option<WiringChanges>,
    /// The level at which the backlight's pin gives light
    #[arg(
        long,
        value_name = "low|high",
        ignore_case = true,
        hide_possible_values = true
    )]
    backlight_on: Option<Level>,
}

impl Args {
    fn asks_questions(&self) -> bool {
        let sets_nothing =
            self.spi_clock.is_none() && self.wiring.is_none() && self.backlight_on.is_none();
        sets_nothing && self.driver == DriverArgs::default() && !self.save
    }

    /// `base`, but for what the flags give.
    fn applied_to(&self, base: Calibration) -> anyhow::Result<Calibration> {
        let mut chosen = self.driver.applied_to(base)?;
        if let Some(clock) = self.spi_clock {
            chosen.set_clock(clock).map_err(|_| {
                exit::usage(format!(
                    "{clock} MHz is too fast for the {}; give one of {}, or if the module is \
                     another, name it with --panel",
                    chosen.setup.panel,
                    names_of(chosen.clocks())
                ))
            })?;
        }
        let setup = &mut chosen.setup;
        let wiring = self.wiring.unwrap_or_default().apply_to(setup.wiring);
        setup.wiring = wiring.map_err(|error| {
            let wiring = base.setup.wiring;
            let frees = self
                .wiring
                .unwrap_or_default()
                .apply_to(wiring.with(Signal::Leds, None));
            let way_out = frees.map_or("", |_| ", or add leds=none if the strip is gone");
            exit::usage(format!("{error}{way_out} (the board has {wiring})"))
        })?;
        if let Some(level) = self.backlight_on {
            setup.backlight_on_low = level == Level::Low;
        }
        Ok(chosen)
    }
}

fn parse_clock(input: &str) -> Result<BusClock, String> {
    let number = input.to_ascii_lowercase().replace(',', ".");
    let mhz: Option<f64> = number.trim_end_matches("mhz").trim().parse().ok();
    let is_near = |clock: &BusClock| {
        let exact = 80.0 / f64::from(clock.divider());
        mhz.is_some_and(|mhz| (mhz - exact).abs() < 0.7)
    };
    let clocks = || BusClock::ALL.iter().copied();
    (clocks().find(is_near)).ok_or_else(|| format!("give one of {}", names_of(clocks())))
}

fn names_of(clocks: impl Iterator<Item = BusClock>) -> String {
    clocks.map(BusClock::name).collect::<Vec<_>>().join(", ")
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let mut client = args.port.connect(ports)?;
    let before = calibration::read(&mut client)?;
    let chosen = if args.asks_questions() {
        // The answers vouch for a calibration that was left half tried, but not for a look.
        if client.has_abandoned_trial() && client.status()?.unsaved.look {
            return Err(Error::UnfinishedTrial.into());
        }
        trial::run(&mut client, Afterwards::Keep, |client, interrupt| {
            ask_about_the_card(client, before, interrupt)
        })?
    } else {
        let chosen = args.applied_to(before)?;
        calibration::send(&mut client, &chosen)?;
        client.change(&Request::TestCard(args.driver.test_card))?;
        match args.driver.test_card {
            true => tell_if_card_is_unlit(&chosen),
            false => evening::tell_if_dark(&mut client)?,
        }
        let has_strip = |it: &Calibration| it.setup.wiring.pin(Signal::Leds).is_some();
        if has_strip(&chosen) && !has_strip(&before) && chosen.setup.led_count() == 0 {
            say("note: the strip stays dark until `brazier set leds=COUNT` gives its length");
        }
        chosen
    };
    if args.asks_questions() || args.save {
        save(
            &mut client,
            Parts {
                driver: true,
                ..Parts::NONE
            },
        )?;
    } else {
        say("The board has these settings until it restarts; --save keeps them:");
    }
    if args.asks_questions() {
        client.id().into_iter().for_each(findings::forget);
    }
    Ok(writeln!(Stdout, "{}", calibration::as_flags(&chosen))?)
}

/// The test card shows even while the fire is out, but it needs the backlight.
fn tell_if_card_is_unlit(Calibration { setup, .. }: &Calibration) {
    if setup.dimmer() == 0 && setup.wiring.pin(Signal::Backlight).is_some() {
        say(format_args!("note: {}", evening::DIMMED_OUT));
    }
}

/// Leaves the board with the calibration that it returns.
fn ask_about_the_card(
    client: &mut Client,
    mut shown: Calibration,
    interrupt: &Interrupt,
) -> anyhow::Result<Calibration> {
    let mut guide = Guide::new(shown.driver, shown.setup)
        .for_firmware(&client.known_settings()?)
        .with_findings(findings::of(client.id()));
    client.change(&Request::TestCard(true))?;
    say("The board now shows a test card. Look at its panel.");
    tell_if_card_is_unlit(&shown);
    loop {
        if guide.setup() != shown.setup {
            client.set_setup(guide.setup())?;
            shown.driver = client.settings()?.driver;
        }
        if guide.settings() != shown.driver || guide.needs_restart() {
            client.change(&Request::SetDriver(guide.settings()))?;
        }
        (shown.driver, shown.setup) = (guide.settings(), guide.setup());
        say("");
        let Some(question) = guide.question() else {
            client.change(&Request::TestCard(false))?;
            return Ok(shown);
        };
        question.note.iter().for_each(say);
        if question.suggests_doctor {
            say(
                "Or quit, and let `brazier doctor --find-wiring` check the board and find the pins.",
            );
        }
        let text = format!("{} of {}: {}", question.topic, Guide::TOPICS, question.text);
        let labels: Vec<&str> = question.answers.iter().map(Answer::label).collect();
        let picked = pick_while(&text, &labels, || interrupt.check())?;
        guide.answer(&question.answers[picked]);
    }
}
