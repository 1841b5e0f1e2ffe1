//! Byte vectors. A released one may never change, and each stands in `docs/reference/protocol.md`.

use brazier_core::Stir;
use brazier_protocol::{
    Admission, AtPowerOn, Changes, DriverSettings, Entry, ExtendedAdmission, ExtendedReply,
    ExtendedRequest, ExtendedResponse, Framer, Gate, Identity, Log, Parts, Refusal, Reply, Request,
    ResetCause, Response, Rotation, Setup, Stamp, Status, Switch, Unreadable,
};

use crate::{from_hex, payloads};

const SPECIFICATION: &str = include_str!("../../../../docs/reference/protocol.md");

/// Parameter 1 becomes 80.
const CHANGES: Changes<'_> = Changes::from_bytes(&[0x04, 0x03, 0x01, 0xA0, 0x01]);
/// Effect 1, and all else its default.
const LOOK: Changes<'_> = Changes::from_bytes(&[0x00, 0x01, 0x01]);
const ENTRY: Entry<'_> = Entry {
    name: b"den",
    seconds: 300,
    look: LOOK,
};

#[rustfmt::skip]
const REQUESTS: [(Request<'_>, &str); 19] = [
    (Request::Hello { session: 300 }, "00 AC 02"),
    (Request::Edit { changes: CHANGES, fade: false }, "01 05 04 03 01 A0 01 00"),
    (Request::SetLook { look: LOOK, fade: true }, "02 03 00 01 01 01"),
    (Request::ReadSettings, "03"),
    (Request::SetDriver(DriverSettings::DEFAULT), "04 00 18 01 00 00 00 00"),
    (Request::TestCard(true), "05 01"),
    (Request::Save(Parts { look: true, driver: false, playlist: true }), "06 01 00 01"),
    (Request::FactoryReset, "07"),
    (Request::Restart { seed: 7, tick: u32::MAX }, "08 07 FF FF FF FF 0F"),
    (Request::Status, "09"),
    (Request::Checksums { from: 128, limit: 16 }, "0A 80 01 10"),
    (Request::Snapshot { row: 79 }, "0B 4F"),
    (Request::Uncap(true), "0C 01"),
    (Request::ReadEntry { index: 2 }, "0D 02"),
    (Request::PutEntry { index: 2, entry: ENTRY }, "0E 02 03 64 65 6E AC 02 03 00 01 01"),
    (Request::RemoveEntry { index: 2 }, "0F 02"),
    (Request::MoveEntry { from: 2, to: 0 }, "10 02 00"),
    (Request::Play { index: 2 }, "11 02"),
    (Request::Stop, "12"),
];

const STATUS: Status = Status {
    centi_fps: 6000,
    load_permille: 500,
    look_cycles: 400_000,
    uptime_seconds: 9,
    reset_cause: ResetCause::Watchdog,
    bad_frames: 3,
    overruns: 4,
    unsaved: Parts::ALL,
    playlist_len: 5,
    playlist_capacity: 16,
    playing: Some(2),
};

#[rustfmt::skip]
const REPLIES: [(Reply<'_>, &str); 8] = [
    (Reply::Hello(Identity { protocol: 1, build: 300, release: [0, 1, 2] }), "00 01 AC 02 00 01 02"),
    (Reply::Done, "01"),
    (Reply::Refused(Refusal::UnknownId), "02 03"),
    (Reply::Settings { look: LOOK, driver: DriverSettings::DEFAULT, test_card: true }, "03 03 00 01 01 00 18 01 00 00 00 00 01"),
    (Reply::Status(STATUS), "04 F0 2E F4 03 80 B5 18 09 02 03 04 01 01 01 05 10 01 02"),
    (Reply::Checksums { first: 128, sums: &[1, 2, 3, 4] }, "05 80 01 04 01 02 03 04"),
    (Reply::Row(&[0xF8, 0x00]), "06 02 F8 00"),
    (Reply::Entry(ENTRY), "07 03 64 65 6E AC 02 03 00 01 01"),
];

fn specified(hex: &str) -> Vec<u8> {
    assert!(
        SPECIFICATION.contains(&format!("`{hex}`")),
        "{hex} is not in the docs"
    );
    from_hex(hex)
}

#[test]
fn requests() {
    let mut gate = Gate::new();
    for (seq, (request, hex)) in (1..).zip(REQUESTS) {
        let payload = [vec![b'?', seq, 0], specified(hex)].concat();
        let sent = payloads(Framer::new().request(seq.into(), &request));
        assert_eq!(sent.concat(), payload, "{request:?}");
        assert_eq!(
            gate.admit(&payload, Stamp::default()),
            Admission::Execute(request)
        );
    }
}

#[test]
fn replies() {
    let stamp = Stamp {
        tick: 1000,
        switch: Some(Switch {
            count: 1,
            tick: 600,
            index: 2,
        }),
    };
    for (reply, hex) in REPLIES {
        let stamp_bytes = specified("E8 07 01 01 D8 04 02");
        let payload = [vec![b'!', 0x34, 0x12], specified(hex), stamp_bytes].concat();
        let seq = 0x1234;
        let response = Response { seq, stamp, reply };
        assert_eq!(
            payloads(Framer::new().response(&response)).concat(),
            payload
        );
        assert_eq!(Response::decode(&payload), Ok(response));
        let extended = [payload, vec![9, 9]].concat();
        assert_eq!(Response::decode(&extended), Ok(response));
    }
}

fn lantern() -> Setup {
    let mut setup = Setup::DEFAULT;
    setup.rotation = Rotation::Deg90;
    setup.wiring = "dc=D3,button=D2".parse().unwrap();
    setup
}

#[test]
fn extended_requests() {
    #[rustfmt::skip]
    let requests = [
        (ExtendedRequest::ReadPowerOn, "13"),
        (ExtendedRequest::SavePowerOn(AtPowerOn::Playlist), "14 01"),
        (ExtendedRequest::ReadSetup, "15"),
        (ExtendedRequest::SetSetup(lantern().into()), "16 0E 00 01 01 00 02 03 03 08 04 FF 05 FF 06 02"),
        (ExtendedRequest::Stir(Stir::new([40, 30], [16, -8])), "17 28 1E 10 F8"),
        (ExtendedRequest::ReadId, "18"),
        (ExtendedRequest::Trial(true), "19 01"),
        (ExtendedRequest::SnapshotLine { line: 300, part: 1 }, "1A 2C 01 01"),
        (ExtendedRequest::ReadEvening, "1B"),
        (ExtendedRequest::SetEvening(3600), "1C 10 0E 00 00"),
        (ExtendedRequest::PutLogOn, "1D"),
    ];
    let (mut gate, stamp) = (Gate::new(), Stamp::default());
    gate.admit(&from_hex("3F 00 00 00 01"), stamp);
    for (seq, (request, hex)) in (1..).zip(requests) {
        let payload = [vec![b'?', seq, 0], specified(hex)].concat();
        let sent = payloads(Framer::new().extended_request(seq.into(), &request));
        assert_eq!(sent.concat(), payload, "{request:?}");

        let (seq, reply) = (seq.into(), Reply::Refused(Refusal::UnknownMessage));
        let refusal = Admission::Respond(Response { seq, stamp, reply });
        assert_eq!(gate.admit(&payload, stamp), refusal);
        let admission = gate.admit_extended(&payload, stamp);
        assert_eq!(admission, ExtendedAdmission::Execute(request));
    }
}

#[test]
fn extended_replies() {
    #[rustfmt::skip]
    let replies = [
        (ExtendedReply::Basic(Reply::Done), "01"),
        (ExtendedReply::PowerOn { shows: AtPowerOn::Playlist, look: LOOK }, "08 01 03 00 01 01"),
        (ExtendedReply::Setup { asleep: false, items: lantern().into() }, "09 00 0E 00 01 01 00 02 03 03 08 04 FF 05 FF 06 02"),
        (ExtendedReply::Id(brazier_protocol::BoardId::new(0xC0FFEE)), "0A EE FF 83 06"),
        (ExtendedReply::Evening { ticks: 3600, at_restart: 60 }, "0B 90 1C 3C"),
    ];
    for (reply, hex) in replies {
        let payload = [vec![b'!', 0, 0], specified(hex), vec![0, 0]].concat();
        let response = Gate::new().answer_extended(Stamp::default(), reply);
        let sent = payloads(Framer::new().extended_response(&response));
        assert_eq!(sent.concat(), payload);
        let longer = [payload, vec![9, 9]].concat();
        assert_eq!(ExtendedResponse::decode(&longer), Ok(response));
    }
}

#[test]
fn a_log_follows_the_stamp_where_released_programs_do_not_look() {
    let (seq, stamp, reply) = (0, Stamp::default(), Reply::Done);
    let plain = Response { seq, stamp, reply };
    let mut response = ExtendedResponse::from(plain);
    response.log = Some(Log::after(None, 600));
    let payload = [
        from_hex("21 00 00 01 00 00"),
        specified("4C 01 58 02 00 00"),
    ]
    .concat();
    assert_eq!(
        payloads(Framer::new().extended_response(&response)).concat(),
        payload
    );
    assert_eq!(ExtendedResponse::decode(&payload), Ok(response));
    assert_eq!(Response::decode(&payload), Ok(plain));
}

#[test]
fn refusals_and_reset_causes_keep_their_numbers() {
    use {Refusal::*, ResetCause::*};
    let body = |reply: Reply<'_>| {
        let (seq, stamp) = (1, Stamp::default());
        payloads(Framer::new().response(&Response { seq, stamp, reply }))[0][3..].to_vec()
    };
    #[rustfmt::skip]
    let refusals = [NoSession, Stale, UnknownMessage, UnknownId, OutOfRange, NoSuchEntry, PlaylistFull, Storage];
    assert_eq!(
        refusals.map(|r| body(Reply::Refused(r))[1]),
        [0, 1, 2, 3, 4, 5, 6, 7]
    );
    let (cause, address) = (9, 0);
    let causes = [
        PowerOn,
        ResetPin,
        Watchdog,
        Panic,
        Exception { cause, address },
        Other(5),
    ];
    let number = |reset_cause| {
        body(Reply::Status(Status {
            reset_cause,
            ..STATUS
        }))[9]
    };
    assert_eq!(causes.map(number), [0, 1, 2, 3, 4, 5]);
}

/// The CRC in this vector is Python's `zlib.crc32`.
#[test]
fn a_whole_frame() {
    let frame = specified("00 03 3F 01 06 09 78 E5 12 F1 00");
    assert_eq!(Framer::new().request(1, &Request::Status), frame);
}

#[test]
fn another_version_is_recognised_whatever_follows() {
    let hello = from_hex("21 01 00 00 02 FF");
    assert_eq!(Response::decode(&hello), Err(Unreadable::OtherProtocol(2)));
}

#[test]
fn an_echo_is_not_an_answer() {
    let echo = payloads(Framer::new().request(1, &Request::Hello { session: 2 })).concat();
    assert_eq!(Response::decode(&echo), Err(Unreadable::Foreign));
}
