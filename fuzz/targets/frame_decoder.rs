//! After any bytes the next whole frame is understood, and no payload upsets either side.

#![no_main]

use brazier_protocol::{
    Admission, AnyResponse, ChangeBuffer, Changes, Deframer, Framer, Gate, Reply, Request,
    Response, Setup, SetupItems, Stamp,
};

const HELLO: Request<'static> = Request::Hello { session: 1 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut deframer = Deframer::new();
    for &byte in bytes {
        deframer.push(byte);
    }

    let mut gate = Gate::new();
    let mut greeted = false;
    for &byte in Framer::new().request(0, &HELLO) {
        if let Some(Ok(payload)) = deframer.push(byte) {
            greeted = gate.admit(payload, Stamp::default()) == Admission::Execute(HELLO);
        }
    }
    assert!(greeted);

    // A fuzzer cannot guess a CRC, so the same bytes also stand for a payload that has passed it.
    match gate.admit(bytes, Stamp::default()) {
        Admission::Execute(
            Request::Edit { changes, .. } | Request::SetLook { look: changes, .. },
        ) => read(changes),
        Admission::Execute(Request::PutEntry { entry, .. }) if entry.validate().is_ok() => {
            read(entry.look)
        }
        _ => {}
    }
    let _ = gate.admit_any(bytes, Stamp::default());
    let _ = AnyResponse::decode(bytes);
    let setup = SetupItems::from_bytes(bytes).to_setup_leniently();
    assert_eq!(
        SetupItems::from(setup).to_setup_leniently().ambience(),
        setup.ambience()
    );
    assert!(setup.wiring.check().is_ok() && setup.burn_seconds() <= Setup::MOST_SECONDS);
    if let Ok(Response {
        reply: Reply::Settings { look, .. },
        ..
    }) = Response::decode(bytes)
    {
        read(look);
    }
});

fn read(changes: Changes<'_>) {
    let look = changes.to_look_leniently();
    assert!(changes.to_look().is_err() || changes.to_look() == Ok(look));
    assert_eq!(
        Changes::whole(&look, &mut ChangeBuffer::new()).to_look(),
        Ok(look)
    );
}
