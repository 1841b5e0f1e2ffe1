//! Sends a board the part of a look that its firmware knows, or names what it cannot show.

use brazier_core::{Look, Param};
use brazier_protocol::{ChangeBuffer, Changes, Entry, Refusal, Reply, Request};

use super::Conversation;
use crate::{Error, PlaylistEntry};

/// No playlist has this place. A board checks an entry's look before its place, so putting one
/// here tells whether the look would be taken, and changes nothing.
const NOWHERE: u8 = u8::MAX;

impl Conversation {
    pub(crate) async fn set_look(&mut self, look: &Look, fade: bool) -> Result<u32, Error> {
        let mut buffer = ChangeBuffer::new();
        let whole = self.encode(None, look, &mut buffer).await?;
        self.send(&Request::SetLook { look: whole, fade }, look)
            .await
    }

    /// Sends only what turns `base` into `look`.
    pub(crate) async fn edit_look(
        &mut self,
        base: &Look,
        look: &Look,
        fade: bool,
    ) -> Result<u32, Error> {
        let mut buffer = ChangeBuffer::new();
        let changes = self.encode(Some(base), look, &mut buffer).await?;
        self.send(&Request::Edit { changes, fade }, look).await
    }

    pub(crate) async fn put_entry(&mut self, index: u8, new: &PlaylistEntry) -> Result<(), Error> {
        if new.name.is_empty() || new.name.len() > Entry::MAX_NAME {
            return Err(Error::BadName(new.name.clone()));
        }
        let mut buffer = ChangeBuffer::new();
        let entry = Entry {
            name: new.name.as_bytes(),
            seconds: new.seconds,
            look: self.encode(None, &new.look, &mut buffer).await?,
        };
        self.send(&Request::PutEntry { index, entry }, &new.look)
            .await?;
        Ok(())
    }

    async fn encode<'a>(
        &mut self,
        base: Option<&Look>,
        look: &Look,
        buffer: &'a mut ChangeBuffer,
    ) -> Result<Changes<'a>, Error> {
        self.learn_params().await?;
        if Param::all().any(|param| self.misses(param, look)) {
            return Err(Error::NeedsNewerFirmware(self.what_is_too_new(look).await?));
        }
        Ok(Changes::for_reader(
            base,
            look,
            |param| self.knows(param),
            buffer,
        ))
    }

    /// Makes a request that carries `look`.
    async fn send(&mut self, request: &Request<'_>, look: &Look) -> Result<u32, Error> {
        match self.change(request).await {
            Err(Error::Refused(refusal)) if is_of_a_look(refusal) && self.is_other_build() => {
                let settings = self.what_is_too_new(look).await?;
                Err(match settings.is_empty() {
                    true => Error::Refused(refusal),
                    false => Error::NeedsNewerFirmware(settings),
                })
            }
            result => result,
        }
    }

    /// A board's own look has every parameter that it knows.
    async fn learn_params(&mut self) -> Result<(), Error> {
        if self.is_other_build() && self.known_params.is_none() {
            let Reply::Settings { look, .. } = self.ask(&Request::ReadSettings).await? else {
                return Err(Error::Unexpected);
            };
            self.known_params = Some(Param::all().filter(|&param| look.sets(param)).collect());
        }
        Ok(())
    }

    fn knows(&self, param: Param) -> bool {
        self.known_params
            .as_ref()
            .is_none_or(|known| known.contains(&param))
    }

    /// Whether `look` would be another picture without `param`. A later parameter's default always
    /// means "as before it came".
    fn misses(&self, param: Param, look: &Look) -> bool {
        !self.knows(param) && param.matters_to(look) && look.get(param) != param.default()
    }

    /// Names the settings of `look` that the board cannot take, by trying each on its own.
    async fn what_is_too_new(&mut self, look: &Look) -> Result<Vec<String>, Error> {
        if !self.takes(|plain| plain.effect = look.effect).await? {
            // Its own parameters go without saying.
            return Ok(vec![format!("the {} effect", look.effect.name())]);
        }
        let mut names = Vec::new();
        if !self.takes(|plain| plain.palette = look.palette).await? {
            names.push("this palette".to_owned());
        }
        if !self.takes(|plain| plain.text = look.text).await? {
            let has_breaks = look.text.latin1().contains(&b'\n');
            let part = if has_breaks { "line breaks" } else { "letters" };
            names.push(format!("the {part} of this text"));
        }
        for param in Param::all().filter(|&param| look.get(param) != param.default()) {
            let copy = |plain: &mut Look| plain.set(param, look.get(param)).unwrap_or_default();
            if self.misses(param, look) {
                names.push(format!("the setting {}", param.name()));
            } else if self.knows(param) && !self.takes(copy).await? {
                names.push(format!("this value of {}", param.name()));
            }
        }
        Ok(names)
    }

    /// Whether the board would take this change to the default look.
    async fn takes(&mut self, change: impl FnOnce(&mut Look)) -> Result<bool, Error> {
        let mut changed = Look::default();
        change(&mut changed);
        let mut buffer = ChangeBuffer::new();
        let entry = Entry {
            name: b"?",
            seconds: 1,
            look: Changes::between(&Look::default(), &changed, &mut buffer),
        };
        match self
            .change(&Request::PutEntry {
                index: NOWHERE,
                entry,
            })
            .await
        {
            Err(Error::Refused(refusal)) => Ok(!is_of_a_look(refusal)),
            other => other.and(Err(Error::Unexpected)),
        }
    }
}

fn is_of_a_look(refusal: Refusal) -> bool {
    matches!(
        refusal,
        Refusal::UnknownId | Refusal::UnknownMessage | Refusal::OutOfRange
    )
}
