use brazier_protocol::{
    BoardName, BoardSetting, BoardValue, Pin, Refusal, Rotation, Setup, SetupItems, Signal, Wiring,
    WiringChanges, WiringError,
};

fn refusal(list: &str) -> String {
    list.parse::<Wiring>().unwrap_err().to_string()
}

#[test]
fn a_wiring_is_written_as_it_is_read() {
    let list = "dc=D3,cs=D8,reset=D4,backlight=D1,button=D2";
    assert_eq!(list.parse::<Wiring>().unwrap().to_string(), list);
    assert_eq!(Wiring::DEFAULT.to_string().parse(), Ok(Wiring::DEFAULT));
    let loosely = "DC=gpio0, res=d4,BLK=D1, button = GPIO4";
    assert_eq!(loosely.parse::<Wiring>().unwrap().to_string(), list);
    assert_eq!("reset=RST,backlight=3v3".parse(), Ok(Wiring::DEFAULT));
}

#[test]
fn what_is_not_named_stays() {
    let before = "dc=D3,button=D2".parse().unwrap();
    let changes: WiringChanges = "reset=D0,button=none".parse().unwrap();
    assert_eq!(changes.apply_to(before), "dc=D3,reset=D0".parse());
    let clash = WiringError::Clash(Signal::Dc, Signal::Reset, Pin::D0);
    assert_eq!(changes.apply_to(Wiring::DEFAULT), Err(clash));
}

#[test]
fn each_signal_has_the_pins_on_which_the_board_boots() {
    let usable = |signal: &Signal| signal.usable_pins().map(Pin::name).collect::<String>();
    let expected = [
        "D0D1D2D3D4D6D8",
        "D0D1D2D3D4D6D8",
        "D0D1D2D3D4D6",
        "D0D1D2D6",
        "D1D2D6",
    ];
    assert_eq!(Signal::ALL.iter().map(usable).collect::<Vec<_>>(), expected);
}

#[test]
fn a_refusal_gives_the_reason_and_a_way_out() {
    assert_eq!(
        refusal("button=D3"),
        "button cannot be on D3: the board boots only while that pin is high, \
         and a held button pulls it low; use D1, D2 or D6"
    );
    for (list, words) in [
        ("dc=D5", "SPI clock"),
        ("cs=D7", "SPI data"),
        ("cs=D1,backlight=D8", "boots only while D8 is low"),
        ("dc=D8", "dc and cs would both be on D8"),
        ("dc=none", "does not work without dc"),
        ("cs=none", "as in cs=none,reset=D1"),
        ("dc=D1,dc=D2", "twice"),
        ("dc=TX", "serial line"),
        ("dc=D9", "D0 to D8"),
        ("dc=4", "D0 to D8"),
        ("dc=GPIé", "D0 to D8"),
        ("sck=D5", "dc, cs, reset, backlight, button or leds"),
        ("leds=D2", "only D4 has the second UART"),
        ("dc=D4,leds=D4", "move dc to D0, D1, D2, D3, D6 or D8"),
        ("", "as in dc=D3"),
    ] {
        assert!(refusal(list).contains(words), "{list}: {}", refusal(list));
    }
}

#[test]
fn one_bad_item_refuses_a_change_but_spoils_no_other_in_a_stored_list() {
    let mut turned = Setup::DEFAULT;
    turned.rotation = Rotation::Deg270;
    for (bad, refusal) in [
        ([99, 1], Refusal::UnknownId),
        ([1, 2], Refusal::OutOfRange),
        ([2, 9], Refusal::OutOfRange),
        ([13, 101], Refusal::OutOfRange),
        ([14, 4], Refusal::OutOfRange),
        ([16, 31], Refusal::OutOfRange),
        // LEDs on D2, and a burn time of more than a day.
        ([17, 2], Refusal::OutOfRange),
        ([20, 2], Refusal::OutOfRange),
        // DC on the pin that CS has.
        ([2, 8], Refusal::OutOfRange),
    ] {
        let items = SetupItems::from_bytes([bad, [0, 3]].as_flattened());
        assert_eq!(items.apply_to(Setup::DEFAULT), Err(refusal));
        assert_eq!(items.to_setup_leniently(), turned);
    }
}

#[test]
fn flipped_is_the_half_turn_of_a_rotation() {
    let flipped = Rotation::ALL.map(|rotation| rotation.with_flipped(true).degrees());
    assert_eq!(flipped, [180, 270, 180, 270]);
    assert_eq!("270".parse(), Ok(Rotation::Deg270));
    assert!("45".parse::<Rotation>().is_err());
}

fn named(name: &str) -> Setup {
    let mut setup = Setup::DEFAULT;
    setup.name = BoardName::new(name).unwrap();
    setup
}

#[test]
fn any_name_replaces_any_other() {
    let names = ["", "Den", "Küche", "twenty-four bytes, just."];
    for (old, new) in names.iter().flat_map(|old| names.map(|new| (old, new))) {
        let items = SetupItems::whole(&named(new));
        assert_eq!(items.apply_to(named(old)), Ok(named(new)));
    }
    assert!(
        SetupItems::from(named("Den"))
            .bytes()
            .ends_with(b" D!e\"n#\0")
    );
}

#[test]
fn firmware_is_sent_only_the_items_that_it_reported() {
    let second_release = SetupItems::from(Setup::DEFAULT);
    assert_eq!(second_release.bytes().len(), 14);
    assert_eq!(
        SetupItems::for_reader(&named("Den"), &second_release),
        second_release
    );
    let known = BoardSetting::all().filter(|setting| setting.is_in(&second_release));
    assert_eq!(
        known.map(BoardSetting::name).collect::<Vec<_>>(),
        ["rotate", "mirror"]
    );
    let today = SetupItems::whole(&Setup::DEFAULT);
    assert!(BoardSetting::all().all(|setting| setting.is_in(&today)));
}

#[test]
fn a_time_travels_whole() {
    let burning_for = |seconds| {
        let (setting, mut setup) = (BoardSetting::from_name("burn-time"), Setup::DEFAULT);
        (setting
            .unwrap()
            .set(&mut setup, BoardValue::Number(seconds)))
        .map(|()| setup)
    };
    let items = SetupItems::from(burning_for(256).unwrap());
    assert!(items.bytes().ends_with(&[18, 0, 19, 1, 20, 0]));
    assert_eq!(
        items.apply_to(burning_for(86_399).unwrap()),
        burning_for(256)
    );
    assert_eq!(burning_for(86_401), Err(Refusal::OutOfRange));
}

#[test]
fn in_a_stored_list_the_leds_give_way_to_the_panel() {
    let setup = SetupItems::from_bytes(&[2, 4, 16, 10, 17, 4]).to_setup_leniently();
    assert_eq!((Ok(setup.wiring), setup.led_count()), ("dc=D4".parse(), 0));
}
