//! The Panel tab: the kind of glass that is emulated, and the settings of the driver that feeds it.

use brazier_protocol::ColorOrder;
use brazier_st7735::Glass;
use egui::{Align2, Stroke, Ui, vec2};

use crate::app::App;
use crate::host::Problem;
use crate::panel;
use crate::state::panel_options::PanelOptions;
use crate::theme;
use crate::widgets::{self, Button, Help, Slider};

pub fn show(ui: &mut Ui, app: &mut App) {
    let has_board = app.board.met.is_some();
    super::panel_picker::show(ui, app);
    super::settings::mounting(ui, app);
    widgets::section(ui, "Glass");
    let panel = app.preview.options.setup.panel;
    for glass in Glass::ALL.map(|profile| profile.with_panel(panel)) {
        if glass_row(ui, glass, app.preview.options.glass.name() == glass.name()) {
            app.board.glass_is_assumed = false;
            app.edit_panel(None, |options| {
                // Trying another glass must not change a board's calibration.
                let follow = options.driver_matches() && !has_board;
                options.glass = glass;
                if follow {
                    options.match_the_glass();
                }
            });
        }
    }

    let matches = app.preview.options.driver_matches();
    let fix = Button::new("Match the glass").quiet().small().lit(!matches);
    if widgets::section(ui, "Driver")
        .add_enabled(!matches, fix)
        .clicked()
    {
        app.edit_panel(None, PanelOptions::match_the_glass);
    }
    if let Err(problem) = app.edit_panel(Some("driver"), |options| driver(ui, options)) {
        app.refuse_typed(problem);
    }

    widgets::section(ui, "Aids");
    let options = &mut app.preview.options;
    switch(
        ui,
        "Test card",
        &mut options.test_card,
        "A border one pixel wide, a corner mark and labelled colour bars, which make any mismatch plain",
    );
    switch(
        ui,
        "Pixel grid",
        &mut options.grid,
        "Lines between the pixels, in the window only",
    );
    let mut comparing = app.preview.reference().is_some();
    if switch(
        ui,
        "Compare",
        &mut comparing,
        "Draws the flame effect twice: with the board's fixed-point noise, and with floating-point noise",
    ) {
        app.toggle_compare();
    }
    super::calibration::invite(ui, app);
}

/// Says whether it was switched.
fn switch(ui: &mut Ui, name: &str, on: &mut bool, help: &str) -> bool {
    let response = widgets::switch(ui, name, on);
    Help::offer(ui, &response, || Help::new(name, help));
    response.changed()
}

/// Says whether the row was clicked.
fn glass_row(ui: &mut Ui, glass: Glass, chosen: bool) -> bool {
    let row = widgets::strip(ui, theme::ROW);
    let response = widgets::clickable(
        ui,
        row,
        ui.make_persistent_id(glass.name()),
        &format!("Glass: {}", glass.name()),
    );
    Help::offer(ui, &response, || Help::new(glass.name(), glass.help()));
    let dot = row.left_center() + vec2(8.0, 0.0);
    ui.painter().circle_stroke(
        dot,
        6.5,
        Stroke::new(1.2, if chosen { theme::EMBER } else { theme::FAINT }),
    );
    if chosen {
        ui.painter().circle_filled(dot, 3.5, theme::EMBER);
    }
    let order = if glass.bgr() { "BGR" } else { "RGB" };
    let name = if glass.inverted() {
        format!("{order}, inverted")
    } else {
        order.to_owned()
    };
    let ink = if chosen || response.hovered() {
        theme::TEXT
    } else {
        theme::SOFT
    };
    widgets::line(
        ui,
        (dot + vec2(17.0, 0.0), Align2::LEFT_CENTER),
        row.width(),
        &name,
        theme::BODY,
        ink,
    );
    let (x, y) = glass.offset();
    let at = (row.right_center(), Align2::RIGHT_CENTER);
    widgets::line(
        ui,
        at,
        row.width(),
        &format!("offsets {x} / {y}"),
        theme::SMALL,
        theme::FAINT,
    );
    response.clicked()
}

fn driver(ui: &mut Ui, options: &mut PanelOptions) -> Result<(), Problem> {
    let (needed, mut calibration) = (options.matching().offsets(), options.calibration());
    let ((mut x, mut y), most) = (calibration.offsets(), calibration.setup.panel.max_offset());
    let mut outcome = Ok(());
    for (name, offset, needed, most) in [
        ("X offset", &mut x, needed.0, most.0),
        ("Y offset", &mut y, needed.1, most.1),
    ] {
        let range = 0..=i32::from(most);
        let slider = Slider {
            default: needed.into(),
            unit: "px",
            ..Slider::whole(name, (*offset).into(), range.clone())
        };
        let help = "Where the picture starts in the controller's memory. A wrong offset leaves noise along an edge.";
        // A glass that fills the memory has nowhere else to be.
        if most > 0
            && let Some(slid) = slider.show(ui, || Help::new(name, help))
        {
            outcome = outcome.and(slid.whole(range).map(|value| *offset = value as u16));
        }
    }
    if (x, y) != calibration.offsets() {
        outcome = outcome.and(calibration.set_offsets(x, y).map_err(Problem::from));
    }
    let driver = &mut calibration.driver;
    let mut bgr = driver.color_order == ColorOrder::Bgr;
    switch(
        ui,
        "BGR correction",
        &mut bgr,
        "Makes up for glass whose red and blue stripes are swapped. Set wrongly, the fire is blue.",
    );
    driver.color_order = panel::color_order(bgr);
    switch(
        ui,
        "Invert",
        &mut driver.inverted,
        "Makes up for glass that shows a negative. Set wrongly, black is white.",
    );
    switch(
        ui,
        "Swap bytes",
        &mut driver.swap_bytes,
        "Sends each pixel's low byte first. These panels want this off.",
    );

    let clocks: Vec<_> = calibration.clocks().collect();
    let labels: Vec<String> = clocks.iter().map(|clock| clock.name().to_owned()).collect();
    let chosen = clocks
        .iter()
        .position(|&clock| clock == calibration.clock());
    let rated = calibration.setup.panel.controller().rated_clock();
    let help = |_| {
        let start = "Only a board heeds it. Go slower if long wires garble the picture";
        Help::new(
            "SPI clock",
            format!("{start}; {rated} MHz is within the panel's rating."),
        )
    };
    if let Some(clicked) = widgets::choice(ui, Some("SPI clock, MHz"), &labels, chosen, help) {
        outcome = outcome.and(
            calibration
                .set_clock(clocks[clicked])
                .map_err(Problem::from),
        );
    }
    options.calibrate(calibration);
    outcome
}
