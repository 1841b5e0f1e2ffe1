//! Flashing and following a board inside the program: on threads, and as tasks that never block.

use std::time::{Duration, Instant};

use brazier_emulator::{Board, Flash};
use brazier_image::BOOT_IMAGE;
use brazier_link::{
    Flashing, Lockstep, Options, Port, Ports, Session, Task, VIRTUAL_PORT, VirtualBoard,
};
use brazier_protocol::{BoardId, Identity};

use super::looks::preset;

fn blank() -> Board {
    Board::new(Flash::blank(), Default::default())
}

fn following() -> Options {
    Options {
        port: Port::Path(VIRTUAL_PORT.to_owned()),
        look: Some(preset("torch")),
        lockstep: true,
        ..Options::default()
    }
}

fn is_in_step(session: &Session) -> bool {
    matches!(session.state().lockstep, Lockstep::InStep { .. })
}

#[test]
fn tasks_flash_and_follow_with_no_thread() {
    const TURN: Duration = Duration::from_millis(4);
    let board = VirtualBoard::new(blank());
    board.with_board(|board| board.set_chip_id(0x12_34AB));
    let mut held = Some(board.clone().open(VIRTUAL_PORT).unwrap());
    let mut now = Duration::ZERO;
    let mut run = |task: &mut Task, done: &dyn Fn() -> bool| {
        while task.poll(now) && !done() {
            assert!(now < Duration::from_secs(15));
            board.run_for(TURN).unwrap();
            now += TURN;
            // As by a session that is just ending.
            held.take_if(|_| now > Duration::from_secs(1));
        }
    };
    let (flashing, mut task) =
        Flashing::with_task(Box::new(board.clone()), VIRTUAL_PORT, BOOT_IMAGE);
    run(&mut task, &|| false);
    assert_eq!(flashing.outcome(), Some(Ok(Identity::OURS)));
    assert_eq!(flashing.board(), Some(BoardId::new(0x12_34AB)));

    let (session, worker) = Session::with_worker(following(), Box::new(board.clone()));
    let mut task = worker.into_task();
    run(&mut task, &|| is_in_step(&session));
    assert!(is_in_step(&session));
    drop(session);
    run(&mut task, &|| false);
    assert!(
        board.clone().open(VIRTUAL_PORT).is_ok(),
        "the port is free again"
    );
}

#[test]
fn threads_do_the_same() {
    let wait_until = |done: &dyn Fn() -> bool| {
        let deadline = Instant::now() + Duration::from_secs(120);
        while !done() {
            assert!(Instant::now() < deadline, "it never happened");
            std::thread::sleep(Duration::from_millis(50));
        }
    };
    let board = VirtualBoard::start(blank());
    let flashing = Flashing::start(board.clone(), VIRTUAL_PORT, BOOT_IMAGE);
    wait_until(&|| flashing.outcome().is_some());
    assert_eq!(flashing.outcome(), Some(Ok(Identity::OURS)));
    let session = Session::start_on(following(), board);
    wait_until(&|| is_in_step(&session));
}
