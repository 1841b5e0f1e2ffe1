//! `brazier calibrate`: the driver settings, the mounting and the wiring, by questions or by flags.

use std::io::Write;

use brazier_link::{Answer, Client, Error, Guide, Ports};
use brazier_protocol::{
    ColorOrder, DriverSettings, Parts, Request, Rotation, Setup, SpiClock, WiringChanges,
};

use super::save::save;
use crate::args::{DriverArgs, PortArgs, without_default};
use crate::exit::{self, Stdout};
use crate::interrupt::Interrupt;
use crate::terminal::{pick_while, say};
use crate::trial::{self, Afterwards};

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
    /// The panel's SPI clock: 26.67, 20, 16 or 13.33
    #[arg(long, value_name = "MHZ", value_parser = parse_clock)]
    spi_clock: Option<SpiClock>,
    /// Which pins the wires go to, as in dc=D3,cs=D8,reset=D4,backlight=D1,button=D2. What is not
    /// named stays, and none is no wire
    #[arg(long, value_name = "WIRE=PIN,...")]
    wiring: Option<WiringChanges>,
}

impl Args {
    fn asks_questions(&self) -> bool {
        let sets_nothing = self.spi_clock.is_none() && self.wiring.is_none();
        sets_nothing && self.driver == DriverArgs::default() && !self.save
    }

    /// `base`, but for what the flags give.
    fn applied_to(&self, base: BoardCalibration) -> anyhow::Result<BoardCalibration> {
        let mut driver = self.driver.settings_on(base.driver);
        driver.spi_clock = self.spi_clock.unwrap_or(driver.spi_clock);
        let mut setup = self.driver.setup_on(base.setup);
        let wiring = self.wiring.unwrap_or_default().apply_to(setup.wiring);
        setup.wiring = wiring.map_err(|error| {
            exit::usage(format!("{error} (the board has {})", base.setup.wiring))
        })?;
        Ok(BoardCalibration { driver, setup })
    }
}

/// All that `calibrate` sets.
#[derive(Clone, Copy)]
pub struct BoardCalibration {
    pub driver: DriverSettings,
    pub setup: Setup,
}

impl BoardCalibration {
    /// Firmware that has no setup is taken to have the default one, flipped or not.
    pub fn read(client: &mut Client) -> anyhow::Result<Self> {
        let driver = client.settings()?.driver;
        let mut setup = client.setup()?.unwrap_or_default();
        setup.rotation = setup.rotation.with_flipped(driver.flipped);
        Ok(Self { driver, setup })
    }

    /// Gives the board this calibration, and has it start the panel afresh.
    pub fn send(&self, client: &mut Client) -> anyhow::Result<()> {
        // First, so that nothing changes if the firmware is too old for it.
        client.set_setup(self.setup)?;
        let old = client.settings()?.driver;
        client.change(&Request::SetDriver(self.driver))?;
        // A board restarts its panel for a new clock, or for the very settings that it has.
        if old != self.driver && old.spi_clock == self.driver.spi_clock {
            client.change(&Request::SetDriver(self.driver))?;
        }
        Ok(())
    }

    /// The flags of `calibrate` that give a new board this calibration.
    pub fn as_flags(&self) -> String {
        let Self { driver, setup } = self;
        let switch = |on: bool| if on { "on" } else { "off" };
        let mut flags = format!(
            "--offset {},{} --bgr {} --invert {} --swap-bytes {} --flip {} --spi-clock {}",
            driver.x_offset,
            driver.y_offset,
            switch(driver.color_order == ColorOrder::Bgr),
            switch(driver.inverted),
            switch(driver.swap_bytes),
            switch(driver.flipped),
            driver.spi_clock.name()
        );
        if setup.rotation != Rotation::Deg0 {
            flags += &format!(" --rotate {}", setup.rotation);
        }
        if setup.mirrored {
            flags += " --mirror on";
        }
        if setup.wiring != Setup::DEFAULT.wiring {
            flags += &format!(" --wiring {}", setup.wiring);
        }
        flags
    }
}

fn parse_clock(input: &str) -> Result<SpiClock, String> {
    let number = input.to_ascii_lowercase().replace(',', ".");
    let mhz: Option<f64> = number.trim_end_matches("mhz").trim().parse().ok();
    let is_near = |clock: &SpiClock| {
        let exact = 80.0 / f64::from(clock.divider());
        mhz.is_some_and(|mhz| (mhz - exact).abs() < 0.7)
    };
    let names = SpiClock::ALL.map(SpiClock::name).join(", ");
    (SpiClock::ALL.into_iter().find(is_near)).ok_or_else(|| format!("give one of {names}"))
}

pub fn run(args: &Args, ports: &mut dyn Ports) -> anyhow::Result<()> {
    let mut client = args.port.connect(ports)?;
    let before = BoardCalibration::read(&mut client)?;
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
        chosen.send(&mut client)?;
        client.change(&Request::TestCard(args.driver.test_card))?;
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
    Ok(writeln!(Stdout, "{}", chosen.as_flags())?)
}

/// Leaves the board with the calibration that it returns.
fn ask_about_the_card(
    client: &mut Client,
    mut shown: BoardCalibration,
    interrupt: &Interrupt,
) -> anyhow::Result<BoardCalibration> {
    let mut guide = Guide::new(shown.driver, shown.setup);
    client.change(&Request::TestCard(true))?;
    say("The board now shows a test card. Look at its panel.");
    loop {
        if guide.setup() != shown.setup {
            client.set_setup(guide.setup())?;
            shown.driver.flipped = guide.settings().flipped;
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
        let text = format!("{} of {}: {}", question.topic, Guide::TOPICS, question.text);
        let labels: Vec<&str> = question.answers.iter().map(Answer::label).collect();
        let picked = pick_while(&text, &labels, || interrupt.check())?;
        guide.answer(&question.answers[picked]);
    }
}
