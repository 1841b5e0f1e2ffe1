//! The control that has the keyboard, as the page must know it.
//!
//! A screen reader is told its name. If it is a text field, `page/field.js` lays the browser's own
//! over it, and the two are kept the same.

use brazier_editor::egui::accesskit::{Action, ActionData, ActionRequest, TreeId, TreeUpdate};
use brazier_editor::egui::text::{CCursor, CCursorRange};
use brazier_editor::egui::{Context, Event, Id, Rect, Role, TextEdit, Ui};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
pub struct Focus {
    name: String,
    /// Such as `Button` or `Slider`.
    role: String,
    field: Option<Field>,
}

/// Places are in CSS pixels: left, top, right and bottom.
#[derive(Serialize)]
struct Field {
    id: String,
    #[serde(flatten)]
    typed: Typed,
    hint: String,
    place: [f32; 4],
    /// The part that is not scrolled out of sight.
    visible: [f32; 4],
    zoom: f32,
}

/// A field's text, and the start and end of its selection in characters.
#[derive(Serialize, Deserialize)]
pub struct Typed {
    text: String,
    selection: [usize; 2],
}

fn focused(context: &Context) -> Option<Id> {
    context.memory(|memory| memory.focused())
}

pub fn is_held(context: &Context) -> bool {
    focused(context).is_some()
}

/// Lets Tab leave the canvas. egui goes round from its last control to its first, so this puts a
/// stop between them, at which the focus is given up.
pub fn offer_way_out(ui: &Ui, had_focus: bool) {
    let exit = Id::unique("way out");
    ui.memory_mut(|memory| {
        // With no control in focus, Shift+Tab must still find the last one.
        if had_focus || memory.focused().is_some() {
            memory.interested_in_focus(exit, ui.layer_id());
            memory.surrender_focus(exit);
        }
    });
}

impl Focus {
    pub fn find(context: &Context, tree: &TreeUpdate) -> Option<Self> {
        let id = focused(context)?;
        let (_, node) = tree.nodes.iter().find(|it| it.0 == id.accesskit_id())?;
        let field = || {
            let (response, zoom) = (context.read_response(id)?, context.zoom_factor());
            let edges = |rect: Rect| [rect.left(), rect.top(), rect.right(), rect.bottom()];
            let range = TextEdit::load_state(context, id)?.cursor.char_range();
            let range = range.unwrap_or_default().as_sorted_char_range();
            Some(Field {
                id: id.value().to_string(),
                typed: Typed {
                    text: node.value().unwrap_or_default().to_owned(),
                    selection: [range.start.into(), range.end.into()],
                },
                hint: node.placeholder().unwrap_or_default().to_owned(),
                place: edges(response.rect * zoom),
                visible: edges(response.interact_rect * zoom),
                zoom,
            })
        };
        Some(Self {
            name: node.label().unwrap_or_default().to_owned(),
            role: format!("{:?}", node.role()),
            field: (node.role() == Role::TextInput).then(field).flatten(),
        })
    }
}

impl Typed {
    /// The event that puts this text into the field that has the focus.
    pub fn replace_text(&self, context: &Context) -> Option<Event> {
        Some(Event::AccessKitActionRequest(ActionRequest {
            action: Action::SetValue,
            target_tree: TreeId::ROOT,
            target_node: focused(context)?.accesskit_id(),
            data: Some(ActionData::Value(self.text.as_str().into())),
        }))
    }

    /// Gives that field this selection, once it has taken the text.
    pub fn select(&self, context: &Context) {
        if let Some(id) = focused(context)
            && let Some(mut state) = TextEdit::load_state(context, id)
        {
            let [start, end] = self.selection.map(CCursor::new);
            let range = CCursorRange::two(start, end);
            state.cursor.set_char_range(Some(range));
            TextEdit::store_state(context, id, state);
        }
    }
}
