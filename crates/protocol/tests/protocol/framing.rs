use brazier_protocol::{BadFrame, ChangeBuffer, Changes, Deframer, Entry, Framer};
use brazier_protocol::{Reply, Request, Response, Stamp, Switch};

use crate::payloads;

const STATUS_PAYLOAD: [u8; 4] = [b'?', 1, 0, 9];

fn status_frame() -> Vec<u8> {
    Framer::new().request(1, &Request::Status).to_vec()
}

#[test]
fn the_next_frame_after_any_garbage_is_understood() {
    let mut random = fastrand::Rng::with_seed(1);
    let banner = b"\r\n ets Jan  8 2013,rst cause:2, boot mode:(3,6)\r\n".to_vec();
    let mut garbage = vec![banner, vec![0xFF; 100_000], status_frame()[..5].to_vec()];
    garbage.extend((0..2000).map(|len| (0..len).map(|_| random.u8(..)).collect()));
    for bytes in garbage {
        assert_eq!(
            payloads(&[bytes, status_frame()].concat()),
            [STATUS_PAYLOAD]
        );
    }
}

#[test]
fn no_change_of_one_byte_passes_as_another_message() {
    let frame = status_frame();
    for at in 1..frame.len() - 1 {
        for flip in 1..=255 {
            let mut damaged = frame.clone();
            damaged[at] ^= flip;
            assert!(payloads(&damaged).is_empty(), "{damaged:02X?}");
        }
    }
}

#[test]
fn garbage_is_reported_and_idle_zeros_are_not() {
    let mut deframer = Deframer::new();
    assert_eq!(deframer.push(0), None);
    assert_eq!(deframer.push(7), None);
    assert_eq!(deframer.push(0), Some(Err(BadFrame)));
    assert_eq!(deframer.push(0), None);
}

#[test]
fn the_largest_message_fits() {
    let entry = Entry {
        name: &[b'n'; Entry::MAX_NAME],
        seconds: u16::MAX,
        look: Changes::from_bytes(&[0xFF; ChangeBuffer::CAPACITY]),
    };
    let (tick, count, index) = (u32::MAX, u8::MAX, u8::MAX);
    let switch = Some(Switch { count, tick, index });
    let response = Response {
        seq: u16::MAX,
        stamp: Stamp { tick, switch },
        reply: Reply::Entry(entry),
    };
    let payload = payloads(Framer::new().response(&response)).concat();
    assert_eq!(Response::decode(&payload), Ok(response));
}
