//! Each request as an `async` method. Clients, sessions and the flasher all talk through these.

use std::time::Duration;

use brazier_core::Param;
use brazier_protocol::{
    AnyReply, AnyRequest, BUILD_VERSION, BoardId, Identity, Log, Refusal, Reply, Request,
    SetupItems, Stamp, Status,
};

use super::exchange::Exchange;
use super::later::Kind;
use super::trial::{BeforeTrial, Trials};
use crate::wire::Line;
use crate::{Error, PlaylistEntry, Settings};

/// The talk with a board that has said hello.
pub(crate) struct Conversation {
    exchange: Exchange,
    identity: Identity,
    id: Option<BoardId>,
    stamp: Stamp,
    log: Option<Log>,
    /// The parameters that another build knows, once they have been asked for.
    pub(super) known_params: Option<Vec<Param>>,
    /// The kinds of later request that the board has refused as unknown.
    pub(super) unknown_requests: Vec<Kind>,
    /// The items of the setup, as the board last reported them.
    pub(super) reported_setup: Option<SetupItems>,
    pub(super) trials: Trials,
    /// What a client puts back after its trial.
    pub(super) before_trial: Option<BeforeTrial>,
}

impl Conversation {
    /// Greets the board, allowing it time to restart.
    pub(crate) async fn open(line: Line) -> Result<Self, Error> {
        let mut conversation = Self {
            exchange: Exchange::new(line),
            identity: Identity::OURS,
            id: None,
            stamp: Stamp::default(),
            log: None,
            known_params: None,
            unknown_requests: Vec::new(),
            reported_setup: None,
            trials: Trials::default(),
            before_trial: None,
        };
        conversation.greet().await?;
        Ok(conversation)
    }

    pub(crate) async fn greet(&mut self) -> Result<(), Error> {
        let session = self.exchange.line.wire.new_session();
        (self.exchange.seq, self.log) = (session as u16, None);
        let Reply::Hello(identity) = self.ask(&Request::Hello { session }).await? else {
            return Err(Error::OtherFirmware(self.port().to_owned()));
        };
        self.identity = identity;
        // It may have been flashed since the last hello.
        (self.known_params, self.unknown_requests) = (None, Vec::new());
        self.reported_setup = None;
        self.id = self.read_id().await?;
        self.look_for_abandoned_trial();
        Ok(())
    }

    pub(crate) fn port(&self) -> &str {
        &self.exchange.line.port
    }

    pub(crate) fn identity(&self) -> Identity {
        self.identity
    }

    pub(crate) fn id(&self) -> Option<BoardId> {
        self.id
    }

    pub(crate) fn is_other_build(&self) -> bool {
        self.identity.build != BUILD_VERSION
    }

    pub(crate) fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// The latest log that the board's button has put on.
    pub(crate) fn log(&self) -> Option<Log> {
        self.log
    }

    pub(crate) fn round_trip(&self) -> Duration {
        self.exchange.round_trip
    }

    pub(crate) fn now(&self) -> Duration {
        self.exchange.line.now()
    }

    /// Lets time pass. Whatever comes meanwhile is a repeat of an old answer.
    pub(super) async fn pause(&mut self, time: Duration) -> Result<(), Error> {
        self.exchange.line.pause(time).await
    }

    pub(super) async fn ask_any(&mut self, request: AnyRequest<'_>) -> Result<AnyReply<'_>, Error> {
        let response = self.exchange.ask(request).await?;
        (self.stamp, self.log) = (response.stamp, response.log.or(self.log));
        match response.reply {
            AnyReply::Basic(Reply::Refused(Refusal::NoSession)) => Err(Error::Reset),
            AnyReply::Basic(Reply::Refused(refusal)) => Err(Error::Refused(refusal)),
            reply => Ok(reply),
        }
    }

    pub(super) async fn ask(&mut self, request: &Request<'_>) -> Result<Reply<'_>, Error> {
        match self.ask_any(AnyRequest::Basic(request)).await? {
            AnyReply::Basic(reply) => Ok(reply),
            _ => Err(Error::Unexpected),
        }
    }

    /// Makes a request that changes something, and tells the tick at which it took effect.
    pub(crate) async fn change(&mut self, request: &Request<'_>) -> Result<u32, Error> {
        let request = self.heed_trials(*request)?;
        if self.ask(&request).await? != Reply::Done {
            return Err(Error::Unexpected);
        }
        if request == Request::FactoryReset && self.has_abandoned_trial() {
            Box::pin(self.end_trial(true)).await?;
        }
        Ok(self.stamp.tick)
    }

    pub(crate) async fn settings(&mut self) -> Result<Settings, Error> {
        match self.ask(&Request::ReadSettings).await? {
            Reply::Settings {
                look,
                driver,
                test_card,
            } => Ok(Settings {
                look: look.to_look_leniently(),
                driver,
                test_card,
            }),
            _ => Err(Error::Unexpected),
        }
    }

    pub(crate) async fn status(&mut self) -> Result<Status, Error> {
        match self.ask(&Request::Status).await? {
            Reply::Status(status) => Ok(status),
            _ => Err(Error::Unexpected),
        }
    }

    pub(crate) async fn playlist(&mut self) -> Result<Vec<PlaylistEntry>, Error> {
        let mut entries = Vec::new();
        for index in 0..self.status().await?.playlist_len {
            let Reply::Entry(entry) = self.ask(&Request::ReadEntry { index }).await? else {
                return Err(Error::Unexpected);
            };
            entries.push(PlaylistEntry {
                name: String::from_utf8_lossy(entry.name).into_owned(),
                seconds: entry.seconds,
                look: entry.look.to_look_leniently(),
            });
        }
        Ok(entries)
    }

    /// Up to `limit` consecutive checksums, and the tick of the first.
    pub(crate) async fn checksums(
        &mut self,
        from: u32,
        limit: u8,
    ) -> Result<(u32, Vec<u32>), Error> {
        match self.ask(&Request::Checksums { from, limit }).await? {
            Reply::Checksums { first, sums } => {
                let sums = sums.as_chunks().0.iter().copied().map(u32::from_le_bytes);
                Ok((first, sums.collect()))
            }
            _ => Err(Error::Unexpected),
        }
    }
}
