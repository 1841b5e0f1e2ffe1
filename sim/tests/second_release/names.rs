//! Every name that the libraries added, and what their types may be used for.

#![expect(unused_imports, reason = "importing a name is the check")]

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::UnwindSafe;

const fn plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe>() {}
const fn value<T: Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe>() {}
const fn key_with_default<T: Hash + Default>() {}

mod core {
    use brazier_core::{BUILD_VERSION, Orientation, Stir, draw_test_card_for, rgb888};

    const _: () = super::value::<(Orientation, Stir)>();
}

mod device {
    use brazier_device::PanelDriver;
}

mod editor {
    use brazier_editor::panel::{
        EmulatedPanel, color_order, direct, matching_settings, orientation_of,
    };
    use brazier_editor::{
        Area, Canvas, Editor, GlassView, Host, HostRequest, Launch, Pace, PortAccess, Problem, egui,
    };

    const _: () = super::value::<(HostRequest, PortAccess)>();
}

mod emulator {
    use brazier_emulator::{Hazards, Wires};

    const _: () = super::plain_data::<(Hazards, Wires)>();
}

mod export {
    use brazier_export::{
        Format, LoopJob, Options, Recorder, SeamlessLoop, WARM_UP_TICKS, png_bytes,
    };

    const _: () = super::value::<(Format, Options)>();
}

mod image {
    use brazier_image::{BOOT_IMAGE, ELF, ORIGIN, Origin, STALE};
}

mod link {
    use brazier_link::{
        Answer, FlashProgress, Flashing, Guide, GuideQuestion, PowerOn, Remedy, Sketch, Task,
        VIRTUAL_PORT, VirtualBoard, flash,
    };

    const _: () = super::value::<(Answer, FlashProgress, Guide, PowerOn, Remedy)>();
    const _: () = super::plain_data::<(GuideQuestion, Sketch)>();
}

mod looks {
    use brazier_looks::{
        BUILT_IN_PREFIX, Content, FireFix, Hint, Import, Link, MAX_FILE_BYTES, Note, Noted,
        TypedText, find_palette_with_notes, find_preset_with_notes, import_file, import_text,
        is_link, look_to_link, parse_link, preset_name, preset_path_among, presets_among,
        read_file, saved_preset_path_in, saved_presets_in,
    };

    const _: () = super::plain_data::<(Content, Import, Noted<Link>, Note, TypedText)>();
    const _: () = super::value::<(FireFix, Hint)>();
}

mod protocol {
    use brazier_protocol::{
        AtPowerOn, ExtendedAdmission, ExtendedReply, ExtendedRequest, ExtendedResponse, Pin,
        Rotation, Setup, SetupItems, Signal, UnknownRotation, Wiring, WiringChanges, WiringError,
        crc32,
    };

    const _: () = super::value::<(AtPowerOn, ExtendedRequest, Pin, Setup, SetupItems, Signal)>();
    const _: () = super::value::<(UnknownRotation, WiringChanges, WiringError)>();
    const _: () = super::key_with_default::<(Rotation, Setup, Wiring)>();
}
