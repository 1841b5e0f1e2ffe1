//! The browser's events, as `page/input.js` reports them, turned into egui's.

use brazier_editor::egui::{
    Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, TouchDeviceId,
    TouchId, TouchPhase, Vec2,
};
use serde::Deserialize;

use crate::focus::Typed;

/// Further than a pointer can stray in a click, in points.
const NO_CLICK: Vec2 = Vec2::splat(1000.0);

/// Places and distances are in CSS pixels.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Input {
    Pointer {
        step: PointerStep,
        at: [f32; 2],
        secondary: bool,
        touch: bool,
        held: Held,
    },
    Wheel {
        delta: [f32; 2],
        held: Held,
    },
    Key {
        name: String,
        pressed: bool,
        repeat: bool,
        held: Held,
    },
    Text(String),
    Paste(String),
    Copy,
    /// What the page's own text field holds, after the user has worked on it.
    Typed(Typed),
    /// The page's address, when it is new to this tab and has a fragment.
    Link(String),
    /// What the tab showed when it was last at this place in its history.
    Return(String),
    /// Whether to show nothing but the fire.
    JustTheFire(bool),
    StartPlaylist,
    /// Something that the browser would not do.
    Problem(String),
    /// A dropped or chosen file, whose contents wait in the script.
    File {
        name: String,
    },
    /// The port that the user has picked in the browser's chooser.
    Port {
        name: String,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PointerStep {
    Down,
    Move,
    Up,
    /// The system has taken the touch for a gesture of its own.
    Cancel,
    Gone,
}

/// The modifier keys that are down. `command` is Ctrl, or ⌘ on Apple's devices.
#[derive(Clone, Copy, Deserialize)]
pub struct Held {
    alt: bool,
    ctrl: bool,
    shift: bool,
    command: bool,
}

impl From<Held> for Modifiers {
    fn from(held: Held) -> Self {
        Self {
            alt: held.alt,
            ctrl: held.ctrl,
            shift: held.shift,
            mac_cmd: held.command && !held.ctrl,
            command: held.command,
        }
    }
}

impl Input {
    /// Whatever this means to egui, which draws `zoom` CSS pixels to a point.
    pub fn into_events(self, zoom: f32) -> Vec<Event> {
        match self {
            Self::Pointer {
                step,
                at,
                secondary,
                touch,
                held,
            } => {
                let pos = Pos2::from(at) / zoom;
                let mut events = as_mouse(step, pos, secondary, held.into());
                if touch {
                    events.insert(0, as_finger(step, pos));
                    // A lifted finger hovers over nothing.
                    let is_lifted = matches!(step, PointerStep::Up | PointerStep::Cancel);
                    events.extend(is_lifted.then_some(Event::PointerGone));
                }
                events
            }
            Self::Wheel { delta, held } => vec![Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta: -Vec2::from(delta) / zoom,
                phase: TouchPhase::Move,
                source: MouseWheelSource::Unknown,
                modifiers: held.into(),
            }],
            Self::Key {
                name,
                pressed,
                repeat,
                held,
            } => {
                let modifiers = held.into();
                let key = Key::from_name(&name).map(|key| Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat,
                    modifiers,
                });
                let changed = Event::ModifiersChanged(modifiers);
                [changed].into_iter().chain(key).collect()
            }
            Self::Text(text) => vec![Event::Text(text)],
            Self::Paste(text) => vec![Event::Paste(text)],
            Self::Copy => vec![Event::Copy],
            _ => Vec::new(),
        }
    }
}

fn as_mouse(step: PointerStep, pos: Pos2, secondary: bool, modifiers: Modifiers) -> Vec<Event> {
    let button = |pressed| Event::PointerButton {
        pos,
        button: match secondary {
            true => PointerButton::Secondary,
            false => PointerButton::Primary,
        },
        pressed,
        modifiers,
    };
    match step {
        PointerStep::Down => vec![Event::PointerMoved(pos), button(true)],
        PointerStep::Move => vec![Event::PointerMoved(pos)],
        PointerStep::Up => vec![button(false)],
        // egui knows of no cancelling. A move away and back within a frame drags nothing.
        PointerStep::Cancel => vec![
            Event::PointerMoved(pos + NO_CLICK),
            Event::PointerMoved(pos),
            button(false),
        ],
        PointerStep::Gone => vec![Event::PointerGone],
    }
}

/// By these events egui knows of a touch screen, on which dragging scrolls.
fn as_finger(step: PointerStep, pos: Pos2) -> Event {
    Event::Touch {
        device_id: TouchDeviceId(0),
        id: TouchId(0),
        phase: match step {
            PointerStep::Down => TouchPhase::Start,
            PointerStep::Move => TouchPhase::Move,
            PointerStep::Up => TouchPhase::End,
            PointerStep::Cancel | PointerStep::Gone => TouchPhase::Cancel,
        },
        pos,
        force: None,
    }
}
