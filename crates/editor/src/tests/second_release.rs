//! The window's own files, as a7269d8 wrote them.

use std::path::Path;
use std::rc::Rc;

use brazier_protocol::Rotation;
use egui::Key;

use super::host::TestHost;
use super::window::{TestWindow, param};
use crate::words::stem;
use crate::{Host, Launch};

const FILES: [(&str, &str); 9] = [
    (
        "window/settings",
        "version = 1\nname = 1984\nfile = config/presets/1984.toml\nzoom = 1.2\n\
         more-controls = true\nexport-folder = C:\\Users\\Zoë's \"new\" # pictures\n",
    ),
    ("window/look.toml", "effect = \"doom\"\n"),
    ("window/board", "port = COM3\nrotation = 90\n"),
    ("window/drafts", "zeta\nalpha"),
    (
        "window/playlist",
        "# Brazier playlist, version 1, on no board\n\n# entry 60 Two words\nversion = 1\n\
         effect = \"candle\"\n\n# entry 65535 é\nversion = 1\neffect = \"doom\"\nwind = 7\n",
    ),
    ("presets/1984.toml", "effect = \"doom\"\n"),
    ("unsaved/alpha.toml", "wind = 1\n"),
    ("unsaved/zeta.toml", "wind = 2\n"),
    ("unsaved/older/zeta.toml", "wind = 3\n"),
];

fn assert_whole(window: &mut TestWindow) {
    let app = window.app();
    assert_eq!(app.tuning().name(), "1984");
    assert_eq!(
        app.tuning().file(),
        Some(Path::new("config/presets/1984.toml"))
    );
    assert_eq!(
        (app.view.zoom, app.view.more_controls),
        (Some(1.2), Some(true))
    );
    let folder = app.view.export_folder.as_deref();
    assert_eq!(folder, Some("C:\\Users\\Zoë's \"new\" # pictures"));
    assert_eq!(app.board.typed_port, "COM3");
    assert_eq!(app.preview.options.setup.rotation.to_string(), "90");
    let entries: Vec<_> = (app.playlist().iter().take(2))
        .map(|it| (it.name.as_str(), it.seconds, it.look.effect.name()))
        .collect();
    assert_eq!(entries, [("Two words", 60, "candle"), ("é", 65535, "doom")]);
    assert_eq!(app.playlist()[1].look.get(param("wind")), 7);
    let drafts: Vec<_> = app.drafts.list().iter().map(|path| stem(path)).collect();
    assert!(drafts.ends_with(&["zeta", "alpha"].map(String::from)));
}

#[test]
fn all_that_it_stored_opens_whole_and_again_once_it_is_toml() {
    let host = Rc::<TestHost>::default();
    for (path, contents) in FILES {
        host.put(Path::new("config").join(path), contents);
    }
    let mut window = TestWindow::open(&host, Launch::new());
    window.run(2);
    assert_whole(&mut window);

    window.press(Key::P);
    window.app().add_to_playlist();
    let upright = window.app().preview.options.setup.rotation;
    for rotation in [Rotation::default(), upright] {
        (window.app()).edit_panel(None, |options| options.mount(rotation, false));
        window.run(1);
        window.editor().store_draft().unwrap();
    }
    window.close();
    for name in ["settings", "board", "drafts", "playlist"] {
        let contents = host.read(&Path::new("config/window").join(name)).unwrap();
        let table: toml::Table = str::from_utf8(&contents).unwrap().parse().unwrap();
        assert_eq!(table["version"], 2.into(), "{name}");
    }
    let mut window = TestWindow::open(&host, Launch::new());
    window.run(2);
    assert_whole(&mut window);
}
